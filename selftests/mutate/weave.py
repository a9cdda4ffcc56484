# SPDX-License-Identifier: GPL-2.0-only
"""Find a C file's mutants, and weave them all into one file that chooses at run time.

A site is a function or a static table. Each mutant is a whole copy of its site.
"""
import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator

from edits import Edit, closing, expression_edits, row_edits, statement_edits, tokenize

PROLOGUE = 'extern int mutant_chosen;\nextern char mutant_reached[];\n'


@dataclass
class Mutant:
    number: int
    site: int | None    # a case must reach it to matter; any case may read a table
    key: str            # names no line number, so that edits elsewhere leave it alone
    body: str


@dataclass
class Site:
    number: int
    name: str
    is_table: bool
    head: int       # where its declaration starts
    start: int      # its braces
    end: int
    mutants: list[Mutant] = field(default_factory=list)


def one_line(text: str) -> str:
    return ' '.join(text.split())


class Source:
    def __init__(self, path: Path, numbers: Iterator[int]) -> None:
        self.path = path
        self.text = path.read_text()
        self.sites: list[Site] = []
        # A file's own constants are changed at each place that uses them.
        plain = re.sub(r'\\\n|/\*.*?\*/', ' ', self.text, flags=re.S)
        self.macros = {name: one_line(value)
                       for name, value in re.findall(r'^#define (\w+)[ \t]+(.+)', plain, re.M)}
        self.find_sites(numbers)

    def find_sites(self, numbers: Iterator[int]) -> None:
        tokens = tokenize(self.text)
        head = at = 0

        while at < len(tokens):
            if tokens[at].text == '{':
                last = closing(tokens, at)
                words = ' '.join(token.text for token in tokens[head:at])
                function = re.search(r'(\w+) \(.*\)$', words)
                named = function or re.match(r'static .*?(\w+) (\[.*\] )?=$', words)
                if named:
                    site = Site(next(numbers), named[1], not function, tokens[head].start,
                                tokens[at].start, tokens[last].end)
                    body = tokens[at:last + 1]
                    self.add(site, numbers, [
                        *expression_edits(self.text, body, self.macros),
                        *(statement_edits(self.text, body) if function else row_edits(body))])
                at = last
            if tokens[at].text in (';', '}'):
                head = at + 1
            at += 1

    def add(self, site: Site, numbers: Iterator[int], edits: list[Edit]) -> None:
        seen: Counter[str] = Counter()

        for edit in sorted(set(edits)):
            marked = edit._replace(text=f'[[{self.text[edit.start:edit.end]} => {edit.text}]]')
            line = marked.apply(self.text, self.text.rfind('\n', 0, edit.start) + 1,
                                self.text.index('\n', edit.end))
            key = f'{self.path.name} {site.name}: {one_line(line)}'
            seen[key] += 1
            if seen[key] > 1:
                key += f' (#{seen[key]})'
            body = edit.apply(self.text, site.start, site.end)
            site.mutants.append(Mutant(next(numbers), None if site.is_table else site.number,
                                       key, body))
        self.sites.append(site)

    def weave(self, left_out: set[int]) -> str:
        """The compiler's complaints about a mutant will name the file mutant-NUMBER."""
        woven, done = PROLOGUE, 0

        for site in self.sites:
            copies = {mutant.number: f'\n#line 1 "mutant-{mutant.number}"\n{mutant.body}'
                                     f'\n#line 1 "{self.path.name}"\n'
                      for mutant in site.mutants if mutant.number not in left_out}
            head, body = self.text[site.head:site.start], self.text[site.start:site.end]
            woven += self.text[done:site.head]
            woven += (weave_table if site.is_table else weave_function)(site, head, body, copies)
            done = site.end
        return woven + self.text[done:]


def weave_function(site: Site, head: str, body: str, copies: dict[int, str]) -> str:
    labels = ''.join(f'__label__ {label}; ' for label in re.findall(r'^(\w+):', body, re.M))
    cases = ''.join(f'case {number}: {{ {labels}{copy} }} break;\n'
                    for number, copy in copies.items())
    return (f'{head}{{ mutant_reached[{site.number}] = 1; switch (mutant_chosen) {{\n'
            f'{cases}default: {body} }} }}')


def weave_table(site: Site, head: str, body: str, copies: dict[int, str]) -> str:
    name = site.name
    tables = ''.join(f'static typeof({name}) mutant_{number} = {copy};\n'
                     for number, copy in copies.items())
    cases = ''.join(f'if (mutant_chosen == {number}) '
                    f'__builtin_memcpy(&{name}, &mutant_{number}, sizeof({name}));\n'
                    for number in copies)
    writable = re.sub(r'\bconst\b', '', head)
    return (f'{writable}{body};\n{tables}'
            f'static void __attribute__((constructor)) mutate_{name}(void)\n'
            f'{{\n{cases}}}')
