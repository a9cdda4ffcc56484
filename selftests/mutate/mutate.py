# SPDX-License-Identifier: GPL-2.0-only
"""Change single lines of the code, and list the changes that the host tests miss."""
import argparse
import itertools
import os
import re
import resource
import shutil
import subprocess
import sys
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

from weave import Mutant, Source

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent

# A folder of selftests/host, and the folder whose files it is there to test
AREAS = {'driver': 'driver', 'model': 'emulator/model/bq2040'}
COPIED = ['driver', 'emulator', 'include', 'packs', 'selftests/host', 'tools']
TARGET_PERCENT = 90
QUICK_MS = 2
SLOW_MS = 50

# Cheap checks in place of the sanitizers, so that a mutant does the same each time
FLAGS = ('-w -g0 -ftrivial-auto-var-init=pattern -fsanitize=bounds,integer-divide-by-zero,shift '
         '-fsanitize-undefined-trap-on-error')
ENVIRONMENT = {
    'BQ2040_SHARED': str(ROOT.parent / 'shared'), **os.environ, 'CMOCKA_TEST_ABORT': '1',
}


@dataclass
class Batch:
    """Cases of one program that run in one process, each with the sites that it reaches"""
    program: Path
    cases: dict[int, set[int]]
    cpu_ms: float

    def catches(self, mutant: Mutant) -> bool:
        cases = [str(case) for case, sites in self.cases.items()
                 if mutant.site is None or mutant.site in sites]
        choice = {'MUTANT': str(mutant.number), 'MUTANT_CASES': f' {" ".join(cases)} ',
                  'MUTANT_LIMIT_MS': str(round(5 * self.cpu_ms + 100))}
        return bool(cases) and subprocess.run(
            self.program, env=ENVIRONMENT | choice, stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL).returncode != 0


def measure(program: Path) -> list[Batch]:
    """The program's quick cases together, and each slow one by itself"""
    run = subprocess.run(program, env=ENVIRONMENT, capture_output=True, text=True, errors='replace')
    if run.returncode:
        sys.exit(f'{run.stdout}mutate: {program.name} fails with no mutant')

    batches = [Batch(program, {}, 0)]
    for line in re.findall(r'^mutant case (.*)', run.stderr, re.M):
        case, cpu_us, *sites = map(int, line.split())
        if cpu_us > QUICK_MS * 1000:
            batches.append(Batch(program, {case: set(sites)}, cpu_us / 1000))
        else:
            batches[0].cases[case] = set(sites)
            batches[0].cpu_ms += cpu_us / 1000
    return batches


class Workshop:
    """A copy of the tree, in which an area's own Makefile builds the woven files"""

    def __init__(self, area: str) -> None:
        self.area = area
        self.tree = ROOT / 'build/mutate' / area
        shutil.rmtree(self.tree, ignore_errors=True)
        for folder in COPIED:
            shutil.copytree(ROOT / folder, self.tree / folder)
        subprocess.run(['cc', '-c', '-o', self.tree / 'runtime.o', HERE / 'runtime.c'], check=True)

    def make(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            ['make', '-sk', '-C', self.tree / 'selftests/host' / self.area, f'O={self.tree}/out',
             f'SANITIZE={FLAGS} -Wl,{self.tree}/runtime.o,--wrap=_cmocka_run_group_tests',
             *arguments],
            env=ENVIRONMENT | {'MAKEFLAGS': ''}, capture_output=True, text=True)

    def variable(self, name: str) -> list[str]:
        return self.make(f'--eval=show: ; @echo $({name})', 'show').stdout.split()

    def files(self) -> list[Path]:
        """The area's sources, and the headers beside them that they include"""
        files = [Path(name).resolve() for name in self.variable('SOURCES')]
        files = [path for path in files if path.is_relative_to(self.tree / AREAS[self.area])]
        for path in files:
            for name in re.findall(r'^#include "([^"/]+)"', path.read_text(), re.M):
                if path.with_name(name).exists() and path.with_name(name) not in files:
                    files.append(path.with_name(name))
        return sorted(files)

    def build(self, sources: list[Source], programs: list[Path]) -> set[int]:
        """Returns the mutants that do not compile."""
        rejected: set[int] = set()

        while True:
            for source in sources:
                woven = source.weave(rejected)
                if woven != source.path.read_text():
                    source.path.write_text(woven)
            run = self.make(*map(str, programs))
            if not run.returncode:
                return rejected
            blamed = {int(number) for number in re.findall(r'mutant-(\d+):\d+:', run.stderr)}
            if not blamed:
                sys.exit(f'{run.stderr}mutate: cannot build the {self.area} tests')
            rejected |= blamed


def read_equivalents(path: Path) -> set[str]:
    """Each paragraph is a reason, in lines that start with #, and the keys it holds for."""
    keys: set[str] = set()

    for paragraph in path.read_text().split('\n\n') if path.exists() else []:
        lines = paragraph.strip().splitlines()
        if lines and not lines[0].startswith('#'):
            sys.exit(f'{path}: no reason is given for: {lines[0]}')
        keys.update(line.strip() for line in lines if not line.startswith('#'))
    return keys


def find_survivors(mutants: list[Mutant], batches: list[Batch]) -> set[str]:
    order = sorted(batches, key=lambda batch: batch.cpu_ms)
    survivors: set[str] = set()

    for mutant in mutants:
        catcher = next((batch for batch in order if batch.catches(mutant)), None)
        if not catcher:
            survivors.add(mutant.key)
        elif catcher.cpu_ms < SLOW_MS:
            # What caught this one is likely to catch its neighbour.
            order.insert(0, order.pop(order.index(catcher)))
    return survivors


def mutate(area: str, options: argparse.Namespace) -> bool:
    workshop = Workshop(area)
    numbers = itertools.count(1)
    sources = [Source(path, numbers) for path in workshop.files()]
    paths = [workshop.tree / 'out' / name for name in workshop.variable('UNIT_TESTS')]
    rejected = workshop.build(sources, paths)
    mutants = [mutant for source in sources for site in source.sites for mutant in site.mutants
               if mutant.number not in rejected]
    equivalents = read_equivalents(HERE / f'{area}.equivalent')
    gone = equivalents - {mutant.key for mutant in mutants}

    record = workshop.tree.with_suffix('.survivors')
    if options.again and record.exists():
        last = set(record.read_text().splitlines()) - equivalents
        mutants = [mutant for mutant in mutants if mutant.key in last]
    keys = [mutant.key for mutant in mutants if fnmatchcase(mutant.key, options.only)]
    if not keys:
        sys.exit(f'mutate: no mutant of {area} is chosen')
    batches = [batch for path in paths for batch in measure(path)
               if batch.cpu_ms < SLOW_MS or not options.quick]
    survivors = find_survivors([mutant for mutant in mutants if mutant.key in keys], batches)
    record.write_text(''.join(f'{key}\n' for key in keys if key in survivors))

    faults = [f'missed: {key}' for key in keys if key in survivors - equivalents]
    faults += [f'caught, but listed as equivalent: {key}'
               for key in keys if key in equivalents - survivors]
    faults += [f'listed as equivalent, but no such mutant: {key}' for key in sorted(gone)]
    caught = len(keys) - len(survivors)
    print(*faults, f'{area}: {caught} of {len(keys)} mutants caught ({caught / len(keys):.1%}), '
          f'{len(survivors & equivalents)} equivalent, {len(survivors - equivalents)} missed; '
          f'{len(rejected)} more do not compile', sep='\n', flush=True)
    partial = options.again or options.only != '*'
    return not faults and (partial or caught * 100 >= len(keys) * TARGET_PERCENT)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('area', nargs='?', choices=AREAS, help='default: each')
    parser.add_argument('--only', default='*', metavar='GLOB', help='the mutants with such a key')
    parser.add_argument('--again', action='store_true', help='the mutants that the last run missed')
    parser.add_argument('--quick', action='store_true',
                        help=f'leave out the cases that take over {SLOW_MS} ms')
    options = parser.parse_args()

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    passed = [mutate(area, options) for area in ([options.area] if options.area else AREAS)]
    return 0 if all(passed) else 1


if __name__ == '__main__':
    sys.exit(main())
