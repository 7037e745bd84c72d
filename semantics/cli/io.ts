import fs from 'node:fs';
import { InputError, LimitError, limits } from '../core/errors';
import { Located, problemOf } from '../language/input/problem';
import { decodeSource, type Source } from '../language/input/source';

const REASONS = new Map([
  ['ENOENT', 'there is no such file or folder'],
  ['ENOTDIR', 'there is no such file or folder'],
  ['EISDIR', 'it is a folder, not a file'],
  ['EACCES', 'permission is denied'],
  ['ENOSPC', 'the disk is full'],
  ['ELOOP', 'its links go round in a circle'],
  ['EROFS', 'the file system is read-only'],
]);

export function reasonFor(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return REASONS.get(code) ?? message;
}

/** Turns a refusal by the file system into a problem with that file. */
export function withFile<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { errno } = error as NodeJS.ErrnoException;
    throw new Located(
      problemOf(errno ? new InputError('file', reasonFor(error)) : error, {
        name,
        text: '',
      }),
    );
  }
}

/** Retries while a pipe is not ready. */
function patiently<T>(work: () => T): T {
  for (;;) {
    try {
      return work();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** Reads in pieces, so that an endless input is refused at the limit. */
function readAll(descriptor: number, most: number): Buffer {
  const chunks: Buffer[] = [];
  for (let total = 0; ;) {
    const chunk = Buffer.allocUnsafe(1 << 16);
    const length = patiently(() => fs.readSync(descriptor, chunk));
    if (length === 0) return Buffer.concat(chunks);
    if ((total += length) > most)
      throw new LimitError('too-large', `the file is larger than ${most / 2 ** 20} MiB`);
    chunks.push(chunk.subarray(0, length));
  }
}

/** `-` is standard input. */
export function readSource(file: string, most = limits.fileBytes): Source {
  const name = file === '-' ? '<stdin>' : file;
  return withFile(name, () => {
    const descriptor = file === '-' ? 0 : fs.openSync(file, 'r');
    try {
      return decodeSource(readAll(descriptor, most), name, most);
    } finally {
      if (descriptor !== 0) fs.closeSync(descriptor);
    }
  });
}

/** Writes to standard output or error. False if the reader has gone away, which is no error. */
export function write(descriptor: 1 | 2, text: string): boolean {
  const bytes = Buffer.from(text);
  try {
    for (let done = 0; done < bytes.length;)
      done += patiently(() => fs.writeSync(descriptor, bytes, done));
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE')
      withFile('standard output', () => {
        throw error;
      });
    return false;
  }
}

export function isTerminal(descriptor: 1 | 2): boolean {
  return (
    fs.fstatSync(descriptor).isCharacterDevice() &&
    (descriptor === 1 ? process.stdout : process.stderr).isTTY
  );
}

/** Whether standard output and standard error go to the same place. */
export function outputsAreOne(): boolean {
  const [output, error] = [1, 2].map((descriptor) => fs.fstatSync(descriptor));
  return output.dev === error.dev && output.ino === error.ino;
}

export function wantsColour(descriptor: 1 | 2): boolean {
  return !process.env.NO_COLOR && process.env.TERM !== 'dumb' && isTerminal(descriptor);
}
