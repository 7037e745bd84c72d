// `-o` does what a shell's `>` does, but touches the file only once the whole result is in a draft.
// A new file is then the draft under its name. An existing one is overwritten in place, which is
// the only way to keep its owner, links, access control list and other attributes. That is why this
// is not write-file-atomic, which replaces the file and needs the whole text at once.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { InputError } from '../core/errors';
import { reasonFor, withFile } from './io';

function fill(descriptor: number, chunks: Iterable<string | Buffer>): void {
  try {
    for (const chunk of chunks) fs.writeFileSync(descriptor, chunk);
  } finally {
    fs.closeSync(descriptor);
  }
}

function* contentOf(file: string): Generator<Buffer> {
  const descriptor = fs.openSync(file, 'r');
  const chunk = Buffer.allocUnsafe(1 << 20);
  try {
    for (let length; (length = fs.readSync(descriptor, chunk)) > 0;)
      yield chunk.subarray(0, length);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Where the links lead, whether or not a file is there. Undefined for a name of an open descriptor. */
function destinationOf(file: string): string | undefined {
  const folder = fs.realpathSync.native(path.dirname(file));
  if (/^\/(?:proc\/.*|dev)\/fd$/.test(folder)) return undefined;
  const place = path.join(folder, path.basename(file));
  if (!fs.lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink()) return place;
  const target = fs.readlinkSync(place);
  return destinationOf(path.isAbsolute(target) ? target : `${folder}${path.sep}${target}`);
}

function succeeds(work: () => void): boolean {
  try {
    work();
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).errno === undefined) throw error;
    return false;
  }
}

/** If that fails halfway the file is spoilt, so the draft then stays. */
function copyInto(file: string, draft: string): void {
  try {
    fill(fs.openSync(file, 'w'), contentOf(draft));
  } catch (error) {
    throw new InputError('file', `${reasonFor(error)}; the whole result is in ${draft}`);
  }
  fs.rmSync(draft);
}

export function writeWhole(file: string, chunks: Iterable<string>): void {
  withFile(file, () => {
    const existing = fs.statSync(file, { throwIfNoEntry: false });
    const isPlain = existing ? existing.isFile() : !/[\\/]$|^$/.test(file);
    const target = isPlain ? destinationOf(file) : undefined;
    if (target === undefined) return fill(fs.openSync(file, 'w'), chunks);
    if (existing) fs.closeSync(fs.openSync(target, fs.constants.O_WRONLY));
    const isBeside =
      !existing || succeeds(() => fs.accessSync(path.dirname(target), fs.constants.W_OK));
    const name = `.ggv-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
    const draft = path.join(isBeside ? path.dirname(target) : os.tmpdir(), name);
    let descriptor = -1;
    const open = (): unknown => (descriptor = fs.openSync(draft, 'wx', existing ? 0o600 : 0o666));
    if (!existing) open();
    else if (!succeeds(open)) {
      // With no room for a draft, memory holds it.
      const whole = [...chunks];
      return fill(fs.openSync(target, 'w'), whole);
    }
    try {
      fill(descriptor, chunks);
      if (!existing) return fs.renameSync(draft, target);
    } catch (error) {
      fs.rmSync(draft, { force: true });
      throw error;
    }
    copyInto(target, draft);
  });
}
