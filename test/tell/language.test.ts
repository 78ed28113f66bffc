import { describe, expect, it } from 'vitest';
import { EXAMPLES } from './examples.js';
import { testHost } from './host.js';

describe('values', () => {
  it.each(EXAMPLES)('%s', (source, value) => expect(testHost().line(source)).toBe(value));

  it('prints one line for each echo and printf', () => {
    const { script, printed } = testHost();
    expect(script('echo("a"); echo({1.5,2}); printf("%d\\n", 3);')).toBeUndefined();
    expect(printed).toEqual(['a', '{1.5, 2}', '3']);
  });
});

describe('errors', () => {
  it.each([
    ['int a = 1\nint b;', "a.tll:1:9: expected ';' after '1'"],
    ['\ufeffint a;\r\n  a = 1 / a;', 'a.tll:2:9: division by zero'],
    ['int f(int list l) {\n return l[2];\n}\nf({1});', 'a.tll:2:10: index 2 is out of range'],
    ['adbox();', "a.tll:1:1: unknown function 'adbox'; did you mean 'addbox'?"],
    ['int width; echo(widht);', "a.tll:1:17: unknown name 'widht'; did you mean 'width'?"],
    ['piont p;', "did you mean 'point'?"],
    ['addbox;', "'addbox' is a function"],
    ['step("a");', 'no overload fits step(string); the overloads are:\n  void step(real size)'],
    ['addbox({0.5, 1});', 'no overload fits addbox({real, int})'],
    ['real r = 1.5; addbox(r);', 'a.tll:1:22: expected a whole number'],
    ['addbox("M9");', 'a.tll:1:8: no layer is named "M9"'],
    ['layout e; select(e);', 'select: argument 1 holds a layout that was never set'],
    ['const int list a = {1}; a[0] = 2;', "'a' is constant"],
    ['int a; int a;', "a.tll:1:12: 'a' is already declared"],
    ['unsigned u; u--;', 'not negative'],
    ['point p = {1, "a"};', 'a.tll:1:15: expected real, found string'],
    ['int f() {} f();', "'f' ended without returning a value"],
    ['int list l; l[:-];', 'the list is empty'],
    ['sqrt(-1);', 'sqrt(-1) has no finite value'],
    ['printf("%d", "a");', '%d needs a number'],
    ['echo("a);', 'a.tll:1:6: this string is not closed'],
    ['\x1b', "unexpected '\\x1b'"],
    ['break;', 'outside a loop'],
    ['#ifdef A\n', '#ifdef has no #endif'],
    ['#define A B\n#define B A\nA;', 'a.tll:3:1: recursive #define: A -> B -> A'],
    ['void f() { f(); } f();', 'recursion is too deep (the limit is 10,000)'],
    ['int n = 2; while (true) n *= n;', 'too large for an int'],
    ['string s = "a"; while (true) s += s;', 'the string is too long'],
    ['sprintf("%9999999999d", 1);', 'the string is too long'],
    ['int list l = {1}; while (true) l[:+] = l;', 'the list has too many items'],
  ])('%j', (source, message) => expect(() => testHost().script(source)).toThrow(message));

  it.each(['(', '{', '-', 'if (true) ', 'a = ', 'f(', 'a[', '(int) ', '1 ? 1 : ', '1 + ', 'while (1) {'])(
    'limits the nesting of %j',
    (opening) => expect(() => testHost().script(`${opening.repeat(20_000)}1;`)).toThrow(/the limit is/),
  );

  it.each(['.x', '[0]', '++'])('limits a run of %j', (suffix) => {
    expect(() => testHost().script(`int a; a${suffix.repeat(20_000)} = 1;`)).toThrow(/^a\.tll:1:/);
  });
});
