// Files that only save time. Each is sealed with a digest of itself and of all that it depends on,
// since V8 runs a code cache unchecked, and stale readings would change the rules.
import { createHash, type Hash } from 'node:crypto';
import fs from 'node:fs';

const DIGEST_BYTES = 32;

/** Two builds of Node can have one version and still lay out their heaps differently. */
export function thisNode(): string {
  const { size, mtimeMs } = fs.statSync(process.execPath);
  return JSON.stringify([process.versions, process.arch, process.execPath, size, mtimeMs]);
}

export class Caches {
  private readonly ofBundle: Hash;

  constructor(bundle: Buffer) {
    this.ofBundle = createHash('sha256').update(bundle);
  }

  /** Undefined if the file is missing, damaged, or was made for something else. */
  read(file: string, madeFor = (): string => ''): Buffer | undefined {
    try {
      const sealed = fs.readFileSync(file);
      const content = sealed.subarray(DIGEST_BYTES);
      return this.digest(content, madeFor()).equals(sealed.subarray(0, DIGEST_BYTES))
        ? content
        : undefined;
    } catch {
      return undefined;
    }
  }

  write(file: string, content: Buffer, madeFor = ''): void {
    fs.writeFileSync(file, Buffer.concat([this.digest(content, madeFor), content]));
  }

  private digest(content: Buffer, madeFor: string): Buffer {
    return this.ofBundle.copy().update(`${madeFor}\n`).update(content).digest();
  }
}
