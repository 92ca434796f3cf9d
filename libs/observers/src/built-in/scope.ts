// A glob is matched at all positions of a path at once, as the bits of one number. Each of its characters then
// takes one step, where backtracking would take one for each position.

/** Bit `i` is set when the glob so far can end before character `i`. */
type Positions = bigint;

/** A path's segments, each followed by a slash, as the positions of each character. */
interface IndexedPath {
  readonly ofCharacter: ReadonlyMap<string, Positions>;
  readonly slashes: Positions;
  readonly inNames: Positions;
}

/** Whether a path lies in a declared scope of files, folders and globs. A relative entry may match below any root. */
export function inScope(path: string, scope: readonly string[]): boolean {
  const indexed = indexPath(path);
  const isAbsolute = /^(?:[a-z]:)?[\\/]/i.test(path);
  return scope.some((entry) => {
    const pattern = segments(entry);
    // The root of the work is unknown, so whichever side is absolute may have more in front.
    const entryIsLonger = entry.startsWith('/') && !isAbsolute;
    const pathIsLonger =
      !entry.startsWith('/') && (isAbsolute || (pattern.length === 1 && entry.includes('*')));
    let at = entryIsLonger ? 0n : 1n;
    if (pathIsLonger) at = afterSegment('**', at, indexed);
    for (const segment of pattern) at = afterSegment(segment, entryIsLonger ? at | 1n : at, indexed);
    return at !== 0n;
  });
}

export function segments(path: string): string[] {
  const parts: string[] = [];
  for (const part of path.split(/[\\/]/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '' && part !== '.') parts.push(part);
  }
  return parts;
}

function indexPath(path: string): IndexedPath {
  const ofCharacter = new Map<string, Positions>();
  let bit = 1n;
  for (const segment of segments(path)) {
    for (const character of `${segment}/`.split('')) {
      ofCharacter.set(character, (ofCharacter.get(character) ?? 0n) | bit);
      bit <<= 1n;
    }
  }
  const slashes = ofCharacter.get('/') ?? 0n;
  return { ofCharacter, slashes, inNames: (bit - 1n) ^ slashes };
}

function afterSegment(segment: string, from: Positions, path: IndexedPath): Positions {
  if (from === 0n) return from;
  // Every start of a segment, from the first position on.
  if (segment === '**') return from | ((path.slashes << 1n) & -from);
  const [, before = segment, choices = '', after = ''] = /^([^{]*)\{([^}]*)\}(.*)$/s.exec(segment) ?? [];
  const opened = afterGlob(before, from, path);
  let closed = 0n;
  for (const choice of choices.split(',')) closed |= afterGlob(choice, opened, path);
  return (afterGlob(after, closed, path) & path.slashes) << 1n;
}

function afterGlob(glob: string, from: Positions, { ofCharacter, inNames }: IndexedPath): Positions {
  let at = from;
  for (const character of glob.split('')) {
    if (at === 0n) break;
    // The carry of the sum runs from each position to the end of its name.
    if (character === '*') at |= ((at & inNames) + inNames) ^ inNames;
    else at = (at & (character === '?' ? inNames : (ofCharacter.get(character) ?? 0n))) << 1n;
  }
  return at;
}
