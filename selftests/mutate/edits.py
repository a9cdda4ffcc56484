# SPDX-License-Identifier: GPL-2.0-only
"""The small changes that can be made to a piece of C.

This reads tokens, not syntax, and relies on the kernel's style: a binary
operator has a space on each side. The compiler rejects what makes no sense.
"""
import re
from typing import Iterator, NamedTuple


class Token(NamedTuple):
    text: str
    start: int
    end: int


class Edit(NamedTuple):
    start: int
    end: int
    text: str

    def apply(self, source: str, start: int, end: int) -> str:
        """The part of the source from start to end, with this change"""
        return source[start:self.start] + self.text + source[self.end:end]


TOKEN = re.compile(r'''
    (?P<skip> /\*.*?\*/ | //[^\n]* | ^\#(?:\\\n|[^\n])* )
    | "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*' | \w+
    | \.\.\. | -> | \+\+ | -- | && | \|\| | (?:<<|>>|[-+*/%&|^<>=!])=? | \S
''', re.X | re.S | re.M)
NUMBER = re.compile(r'(0x[0-9a-f]+|[1-9][0-9]*|0)([UL]*)')

BINARY = {
    '<': '<=', '<=': '<', '>': '>=', '>=': '>', '==': '!=', '!=': '==',
    '+': '-', '-': '+', '*': '/', '/': '*', '%': '/', '<<': '>>', '>>': '<<',
    '+=': '-=', '-=': '+=', '|=': '=', '&=': '=',
}
ANYWHERE = {
    '!': '', '~': '', '++': '--', '--': '++', 'true': 'false', 'false': 'true',
    'min_t': 'max_t', 'max_t': 'min_t', 'min': 'max', 'max': 'min',
}
# These can lose an operand. The loosest comes first.
JOINERS = ['||', '&&', '|', '&']
SEPARATORS = {',', ';', '?', ':', '=', '|=', '&=', '+=', '-=', 'return'}
DEPTH = {'(': 1, '[': 1, '{': 1, ')': -1, ']': -1, '}': -1}
CONTROL = {'if', 'else', 'for', 'while', 'do', 'switch', 'case', 'default'}


def tokenize(source: str) -> list[Token]:
    return [Token(match[0], match.start(), match.end())
            for match in TOKEN.finditer(source) if not match['skip']]


def reach(tokens: list[Token], at: int, step: int, stops: set[str]) -> int:
    """Going from at by step, the last token before a stop or the enclosing bracket"""
    depth = 0
    while 0 <= at + step < len(tokens):
        text = tokens[at + step].text
        if not depth and text in stops:
            break
        depth += DEPTH.get(text, 0) * step
        if depth < 0:
            break
        at += step
    return at


def closing(tokens: list[Token], at: int) -> int:
    return reach(tokens, at, 1, set()) + 1


def lose_operand(tokens: list[Token], at: int) -> Iterator[Edit]:
    joiner = tokens[at].text
    stops = SEPARATORS | set(JOINERS[:JOINERS.index(joiner) + 1])
    first = reach(tokens, at, -1, stops)

    yield Edit(tokens[at].start, tokens[reach(tokens, at, 1, stops)].end, '')
    if joiner != '&' and tokens[first - 1].text != joiner:
        yield Edit(tokens[first].start, tokens[at].end, '')


def expression_edits(source: str, tokens: list[Token], macros: dict[str, str]) -> Iterator[Edit]:
    for at, (text, start, end) in enumerate(tokens):
        binary = source[start - 1:start].isspace() and source[end:end + 1].isspace()
        number = NUMBER.fullmatch(text)

        if number:
            yield Edit(start, end, f'{int(number[1], 0) + 1}{number[2]}')
        elif text in ANYWHERE:
            yield Edit(start, end, ANYWHERE[text])
        elif binary and text in BINARY:
            yield Edit(start, end, BINARY[text])
        elif binary and text in JOINERS:
            yield from lose_operand(tokens, at)
        elif text == '-':
            yield Edit(start, end, '')
        elif text in macros:
            value = macros[text]
            for edit in expression_edits(value, tokenize(value), {}):
                yield Edit(start, end, edit.apply(value, 0, len(value)))


def statement_edits(source: str, tokens: list[Token]) -> Iterator[Edit]:
    """Make each condition false and true, and leave each simple statement out."""
    for at, (text, start, _) in enumerate(tokens[1:-1], 1):
        if text == 'if':
            for value in 'false', 'true':
                yield Edit(tokens[at + 2].start, tokens[closing(tokens, at + 1) - 1].end, value)

        before = tokens[at - 1]
        if (before.text not in {';', '{', '}', ')', ':', 'else'} or text in CONTROL or
                '\n' not in source[before.end:start]):
            continue
        end = tokens[reach(tokens, at - 1, 1, {';'}) + 1]
        statement = source[start:end.end]
        # Not a declaration, a label, the return of a value or part of an expression
        if (end.text == ';' and re.match(r'[\w*(]', text) and
                not re.match(r'\w+(:| [\w*(!~&-])', re.sub(r'^goto | [-*&]=', '=', statement))):
            yield Edit(start, end.start, '')


def row_edits(tokens: list[Token]) -> Iterator[Edit]:
    """Leave each row of a table out."""
    at = 0
    while at + 2 < len(tokens):
        comma = reach(tokens, at, 1, {','}) + 1
        last = comma if tokens[comma].text == ',' else comma - 1
        yield Edit(tokens[at + 1].start, tokens[last].end, '')
        at = comma
