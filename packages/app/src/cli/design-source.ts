import { parseDesignFile } from '@tapwright/io/design-reader';
import { readBytes } from '@tapwright/io/node/files';
import { type Design, sizeLimits } from '@tapwright/problems';

export async function readDesign(path: string): Promise<Design> {
  return parseDesignFile(
    await readBytes(path, sizeLimits.coefficientBytes),
    path === '-' ? 'Standard input' : JSON.stringify(path),
  );
}
