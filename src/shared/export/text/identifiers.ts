/** Users' names as identifiers: ASCII, starting with a letter, and all different, whatever the case. */
export function identifiers(names: readonly string[], reserved: Iterable<string> = []): string[] {
  const taken = new Set([...reserved].map((word) => word.toLowerCase()));
  return names.map((name) => {
    const plain = name
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .replace(/[^a-z\d]+/gi, '_')
      .slice(0, 40)
      .replace(/^_|_$/g, '');
    const stem = /^[a-z]/i.test(plain) ? plain : `x${plain}`;
    let free = stem;
    for (let copy = 2; taken.has(free.toLowerCase()); copy++) free = `${stem}_${copy}`;
    taken.add(free.toLowerCase());
    return free;
  });
}
