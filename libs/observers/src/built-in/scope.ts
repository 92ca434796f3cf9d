/** Whether a path lies in a declared scope of files, folders and globs. A relative entry may match below any root. */
export function inScope(path: string, scope: readonly string[]): boolean {
  const parts = segments(path);
  const isAbsolute = /^(?:[a-z]:)?[\\/]/i.test(path);
  return scope.some((entry) => {
    const pattern = segments(entry);
    // The root of the work is unknown, so whichever side is absolute may have more in front.
    if (entry.startsWith('/') && !isAbsolute)
      return pattern.some((_, i) => matches([...pattern.slice(i), '**'], parts, '**', matchesName));
    const floats = !entry.startsWith('/') && (isAbsolute || (pattern.length === 1 && entry.includes('*')));
    return matches([...(floats ? ['**'] : []), ...pattern, '**'], parts, '**', matchesName);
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

function matchesName(pattern: string, name: string): boolean {
  const [, before, choices, after] = /^([^{]*)\{([^}]*)\}(.*)$/.exec(pattern) ?? [];
  const patterns =
    choices === undefined ? [pattern] : choices.split(',').map((choice) => before + choice + after);
  return patterns.some((one) => matches(one, name, '*', (char, other) => char === '?' || char === other));
}

/** Wildcard matching that goes back only to the latest star, so no pattern takes more than quadratic time. */
function matches(
  pattern: ArrayLike<string>,
  items: ArrayLike<string>,
  star: string,
  same: (part: string, item: string) => boolean,
): boolean {
  let at = 0;
  let starAt = -1;
  let resume = 0;
  for (let i = 0; i < items.length; ) {
    const part = pattern[at];
    if (part === star) {
      starAt = at++;
      resume = i;
    } else if (part !== undefined && same(part, items[i] as string)) {
      at++;
      i++;
    } else if (starAt < 0) return false;
    else {
      at = starAt + 1;
      i = ++resume;
    }
  }
  while (pattern[at] === star) at++;
  return at === pattern.length;
}
