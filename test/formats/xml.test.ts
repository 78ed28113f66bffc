import { expect, test } from 'vitest';
import { childText, parseXml, type XmlElement } from '../../src/formats/xml.js';

const parse = (text: string): XmlElement => parseXml('f.xml', text, { title: 'a sample', roots: ['a'] });

test('reads text, CDATA and standard entities, after leading blank lines', () => {
  const root = parse('\n<?xml version="1.0"?>\n<a><b> &lt;&#181;<!-- c --><![CDATA[&]]> </b></a>');
  expect([childText(root, 'b'), childText(root, 'c'), root.line]).toEqual(['<µ&', '', 3]);
});

test.each([
  ['<!DOCTYPE a [<!ENTITY e "x">]>\n<a>&e;</a>', 'f.xml:2: bad XML: undefined entity'],
  ['<a>\n<b>', 'f.xml:2: bad XML: unclosed tag: b'],
  ['<html/>', 'f.xml:1: not a sample: it starts with <html>'],
  ['words', 'f.xml: not a sample: it is not XML'],
  ['\n', 'f.xml: not a sample: it is empty'],
  ['<a>'.repeat(300), 'nested more than 200 deep'],
])('refuses bad input %#', (text, message) => expect(() => parse(text)).toThrow(message));
