import { messageOf } from '../foundation/error.js';
import { type FileStamp, sameStamp, stampOf } from '../editor/file-stamp.js';
import { reloadDocument } from './files.js';
import type { KeyDispatcher } from './key-dispatcher.js';
import type { Session } from './session.js';

/** Polled, since a generator on another machine raises no events over NFS. */
const POLL_MS = 250;

/** Reloads the layout whenever its file has changed and then stood still. Returns a function that stops it. */
export function watchDocument(session: Session, keys: KeyDispatcher, onSaid: () => void): () => void {
  const { editor } = session;
  let seen: FileStamp = null;
  let tried: FileStamp = null;
  let warned: FileStamp = null;
  const poll = (): void => {
    const { document } = editor;
    const { path, dirty } = document;
    // A save that is under way changes the file too.
    if (path === undefined || keys.isBusy) return;
    if (document.lookAtDisk()) onSaid();
    if (!document.onDisk) return;
    const stamp = stampOf(path);
    const isStill = sameStamp(stamp, seen);
    seen = stamp;
    if (!stamp || !isStill || sameStamp(stamp, tried) || !keys.isIdle) return;
    if (dirty && sameStamp(stamp, warned)) return;
    editor.log.recent = [];
    if (dirty) {
      warned = stamp;
      editor.log.warn(`${path} has changed on disk, but you have unsaved edits; :e! reloads it and discards them`);
      return onSaid();
    }
    tried = stamp;
    const reload = function* (): ReturnType<typeof reloadDocument> {
      yield* reloadDocument(session, path);
      editor.log.say(`reloaded ${path} at ${new Date().toLocaleTimeString('sv')}`);
    };
    void keys.start(reload(), {
      readsLayout: true,
      onError: (error) => editor.log.warn(`waiting for a whole file: ${messageOf(error)}`),
    });
  };
  const timer = setInterval(poll, POLL_MS);
  return () => clearInterval(timer);
}
