import { files } from '../../spec-fixtures';
import { programs } from '../../spec-fixtures/programs';
import { present } from '../kernel/errors';
import { decodeFixtures, type Fixture } from './fixtures';

/** The fixtures in spec-fixtures/, which the build carries inside the package. */
export function paperFixtures(): Fixture[] {
  return Object.entries(files).flatMap(([name, json]) =>
    decodeFixtures(json, name, (file) =>
      present(programs.get(file.replace('programs/', '')), file),
    ),
  );
}
