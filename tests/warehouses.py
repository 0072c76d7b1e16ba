"""Puts small tables into real warehouses, which start on loopback when a test first needs them."""

import atexit
import glob
import os
import shutil
import subprocess
import sys
import tempfile
from functools import cache
from itertools import count
from pathlib import Path
from urllib.parse import urlencode

import pyarrow.parquet as pq

from dashboard.connections import given_connection
from dashboard.tables.cache import AnswerCache
from dashboard.tables.warehouse.connecting import connect
from dashboard.tables.warehouse.scans import MOST_VALUES
from dashboard.tables.warehouse.table import WarehouseTable
from tests.hosting.servers import free_port

PASSWORD = "s3cret-w0rd"
_numbers = count()


def scratch():
    folder = tempfile.mkdtemp(prefix="sheetlens-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


def quoted(name):
    return '"' + name.replace('"', '""') + '"'


class Loader:
    def opened(self, data, most_values=MOST_VALUES):
        name = f"t{next(_numbers)}"
        warehouse = connect(given_connection(self.load(name, data), name), 120)
        return WarehouseTable.open(
            warehouse, warehouse.places()[name], AnswerCache(), name, most_values
        )


class DuckDB(Loader):
    def __init__(self, as_view=False):
        self.folder, self.as_view = scratch(), as_view

    def load(self, name, data):
        path = self.folder / f"{next(_numbers)}.duckdb"
        self.write(path, name, data)
        return f"duckdb://{path}"

    def write(self, path, name, data):
        import duckdb

        with duckdb.connect(path) as link:
            link.register("given", data)
            if self.as_view:
                pq.write_table(data, path.with_suffix(".parquet"))
                rows = link.read_parquet(str(path.with_suffix(".parquet")))
                rows.create_view(name)
            else:
                link.execute(f"CREATE OR REPLACE TABLE {quoted(name)} AS FROM given")


class Postgres(Loader):
    """Its text has a linguistic collation, as most servers' has."""

    def __init__(self):
        self.folder, self.port = scratch(), free_port()
        self.url = f"postgresql://analyst:{PASSWORD}@127.0.0.1:{self.port}/postgres"
        self.user = "postgres" if os.geteuid() == 0 else None  # It refuses to run as root.
        (self.folder / "password").write_text(PASSWORD)
        if self.user:
            shutil.chown(self.folder, self.user)
        locale = ["--locale=C.UTF-8", "--locale-provider=icu", "--icu-locale=sv"]
        self.run(
            "initdb", "-U", "analyst", "-A", "scram-sha-256", "--pwfile=password", "-N", *locale
        )
        self.start()
        atexit.register(self.stop)

    def run(self, program, *words, check=True):
        path = os.pathsep.join([os.environ["PATH"], *glob.glob("/usr/lib/postgresql/*/bin")])  # noqa: PTH207
        command = [shutil.which(program, path=path), "-D", "data", *words]
        subprocess.run(
            command, cwd=self.folder, user=self.user, check=check, stdout=subprocess.DEVNULL
        )

    def start(self):
        settings = f"-h 127.0.0.1 -p {self.port} -k '' -F -c timezone=Asia/Tokyo"
        self.run("pg_ctl", "start", "-w", "-l", "log", "-o", settings)

    def stop(self):
        self.run("pg_ctl", "stop", "-w", "-m", "fast", check=False)

    def execute(self, statement):
        import psycopg

        with psycopg.connect(self.url, autocommit=True) as link:
            cursor = link.execute(statement.encode())
            return cursor.fetchall() if cursor.description else None

    def load(self, name, data):
        import ibis
        import psycopg
        from ibis.backends.sql.datatypes import PostgresType

        kinds = ibis.Schema.from_pyarrow(data.schema)
        columns = ", ".join(f"{quoted(n)} {PostgresType.to_string(t)}" for n, t in kinds.items())
        self.execute(
            f"DROP TABLE IF EXISTS {quoted(name)}; CREATE TABLE {quoted(name)} ({columns})"
        )
        with (
            psycopg.connect(self.url) as link,
            link.cursor().copy(f"COPY {quoted(name)} FROM STDIN".encode()) as copy,
        ):
            for batch in data.to_batches(50_000):
                for row in zip(*(column.to_pylist() for column in batch.columns), strict=True):
                    copy.write_row(row)
        return self.url


class Spark(Loader):
    """Two executors, each a process."""

    def __init__(self):
        import pyspark

        self.folder = scratch()
        os.environ.update(
            SPARK_HOME=str(Path(pyspark.__file__).parent),
            SPARK_LOCAL_IP="127.0.0.1",
            SPARK_LOCAL_HOSTNAME="localhost",
            SPARK_WORKER_DIR=str(self.folder / "work"),
            PYSPARK_PYTHON=sys.executable,
        )
        settings = {
            "spark.master": "local-cluster[2,1,1024]",
            "spark.sql.warehouse.dir": self.folder / "tables",
            "spark.sql.shuffle.partitions": 2,
            "spark.log.level": "OFF",
        }
        self.url = f"pyspark://?{urlencode(settings)}"
        connect(given_connection(self.url, None), 300).places()
        self.session = pyspark.sql.SparkSession.builder.getOrCreate()
        atexit.register(self.session.stop)

    def load(self, name, data):
        """In two files, so that both executors have work."""
        folder = self.folder / f"{name}-{next(_numbers)}"
        folder.mkdir()
        half = data.num_rows // 2
        for at, part in enumerate((data.slice(half), data.slice(0, half))):
            pq.write_table(part, folder / f"{at}.parquet")
        self.session.sql(f"DROP TABLE IF EXISTS {name}")
        self.session.sql(f"CREATE TABLE {name} USING parquet LOCATION '{folder}'")
        return self.url


duck, postgres, spark = cache(DuckDB), cache(Postgres), cache(Spark)
