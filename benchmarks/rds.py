"""Reading an .rds file that R wrote, against pyreadr, in CPU seconds: rds.py [ROWS].

Needs Rscript and pyreadr. pyreadr is under the AGPL, so it is no dependency: install it for this benchmark only.
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import chdir
from pathlib import Path

import pandas as pd
import pyreadr
from common import report

from javert.io import conversions
from javert.io.read import read_batches

# Made-up tables in the shape of tjsp's: case pages, sentences, and case pages with their parties nested.
TABLES = r"""
set.seed(1)
n <- as.integer(commandArgs(TRUE)[1])
words <- c("réu", "ação", "penal", "condeno", "absolvo", "furto", "artigo", "de", "o", "pena", "denúncia", 1:200)
phrases <- function(count, size) replicate(count, paste(sample(words, size, TRUE), collapse = " "))
pick <- function(values) sample(values, n, TRUE)
cases <- data.frame(
  processo = sprintf("%07d%02d20158990001", 1:n, pick(1:97)), cd_processo = sprintf("1A%011d", sample(n)),
  classe = factor(pick(phrases(20, 4))), assunto = pick(phrases(400, 4)), magistrado = pick(phrases(900, 3)),
  comarca = factor(pick(phrases(300, 2))), foro = pick(phrases(300, 3)), vara = pick(phrases(40, 3)),
  situacao = pick(c("Extinto", "Suspenso", NA)), distribuicao = paste(pick(phrases(999, 5)), 1:n),
  disponibilizacao = as.Date("2010-01-01") + pick(0:3650), pagina = pick(1:9000), duplicado = pick(c(TRUE, FALSE)),
  hora_coleta = as.POSIXct("2020-01-01", tz = "America/Sao_Paulo") + pick(1:1e7)
)
saveRDS(cases, "cases.rds")
saveRDS(cbind(cases, julgado = paste(cases$processo, pick(phrases(3000, 400)))), "sentences.rds")
cases$partes <- pick(lapply(1:999, function(i) data.frame(papel = c("Autor", "Réu"), parte = phrases(2, 3))))
saveRDS(cases, "nested.rds")
"""


def cpu_seconds(read: Callable[[str], pd.DataFrame], name: str) -> tuple[float, pd.DataFrame]:
    started = time.process_time()
    table = read(name)
    return time.process_time() - started, table


def with_javert(name: str) -> pd.DataFrame:
    return pd.concat(read_batches(Path(name)))


def with_pyreadr(name: str) -> pd.DataFrame:
    return pyreadr.read_r(name)[None]


rows = int(sys.argv[1]) if len(sys.argv) > 1 else 158_000
with tempfile.TemporaryDirectory() as folder, chdir(folder):
    Path("tables.R").write_text(TABLES, encoding="utf-8")
    subprocess.run(["env", "LC_ALL=C.UTF-8", "Rscript", "tables.R", str(rows)], check=True)
    for name in ("cases.rds", "sentences.rds"):
        ours, found = cpu_seconds(with_javert, name)
        peer, expected = cpu_seconds(with_pyreadr, name)
        texts = found.columns[found.dtypes == "str"]
        same = all(found[key].fillna("").tolist() == expected[key].astype("str").fillna("").tolist() for key in texts)
        report(f"{name}, {rows:,} rows", javert_seconds=ours, pyreadr_seconds=peer, ratio=ours / peer, same_text=same)
    conversions.keep_on_disk()
    first, _ = cpu_seconds(with_javert, "nested.rds")
    again, _ = cpu_seconds(with_javert, "nested.rds")
    report(f"nested.rds, {rows:,} rows", javert_seconds=first, seconds_again_in_the_same_run=again)
