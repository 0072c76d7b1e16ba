"""The peers, each asked in its quickest usual way. They run in an environment of their own."""

from benchmarks.peers.trials import BINS, HISTOGRAMS, PAGE, main


def means(rows):
    """By group as text: its rows, and its mean to six digits."""
    return {
        str(key): [int(n), f"{mean:.6g}" if mean == mean and mean else None]
        for key, n, mean in rows
    }


class DuckDB:
    def __init__(self):
        import duckdb
        import pyarrow  # noqa: F401 - so that importing it is not timed

        self.link = duckdb.connect()
        self.link.execute("SET enable_progress_bar = false")

    def read(self, file):
        self.link.execute("CREATE TABLE t AS FROM read_csv(?)", [file])
        return self.link.sql("SELECT count(*) FROM t").fetchall()[0][0]

    def page(self, column, descending, start):
        order = f"{column} {'DESC' if descending else 'ASC'} NULLS LAST"
        page = self.link.sql(f"FROM t ORDER BY {order} LIMIT {PAGE} OFFSET {start}")
        return page.to_arrow_table().to_pydict()[column]

    def groups(self, by, measure, zoom):
        where = f"WHERE {by} BETWEEN '{zoom[0]}' AND '{zoom[1]}'" if zoom else ""
        query = f"SELECT {by}, count(*), avg({measure}) FROM t {where} GROUP BY 1"
        return means(self.link.sql(query).fetchall())

    def histograms(self, filters):
        where = " AND ".join(f"{name} >= {least}" for name, least in filters) or "true"
        bins = ", ".join(
            f"if({name} IS NULL, {BINS}, least({BINS - 1}, ({name} - ({low})) // {width})) AS b{at}"
            for at, (name, (low, width)) in enumerate(HISTOGRAMS.items())
        )
        sets = ", ".join(f"(b{at})" for at in range(len(HISTOGRAMS)))
        binned = f"SELECT {bins} FROM t WHERE {where}"
        query = f"SELECT *, count(*) FROM ({binned}) GROUP BY GROUPING SETS ({sets})"
        counts = [[0] * (BINS + 1) for _ in HISTOGRAMS]
        for *places, rows in self.link.sql(query).fetchall():
            at = next(at for at, place in enumerate(places) if place is not None)
            counts[at][places[at]] = rows
        return [column[:BINS] for column in counts]


class Pandas:
    def __init__(self):
        import numpy
        import pandas
        import pyarrow.csv  # noqa: F401 - so that importing it is not timed

        self.np, self.pd, self.order = numpy, pandas, None

    def read(self, file):
        self.frame = self.pd.read_csv(file, engine="pyarrow")
        return len(self.frame)

    def held_bytes(self):
        return int(self.frame.memory_usage(deep=True).sum())

    def page(self, column, descending, start):
        if self.order is None or self.order[0] != (column, descending):
            index = self.frame[column].sort_values(ascending=not descending, kind="stable").index
            self.order = (column, descending), index
        return self.frame.loc[self.order[1][start : start + PAGE]].to_dict("list")[column]

    def groups(self, by, measure, zoom):
        frame = self.frame[[by, measure]]
        frame = frame[frame[by].between(*zoom)] if zoom else frame
        return means(frame.groupby(by)[measure].agg(["size", "mean"]).itertuples())

    def histograms(self, filters):
        kept = self.np.ones(len(self.frame), dtype=bool)
        for name, least in filters:
            kept &= self.frame[name].to_numpy() >= least
        counts = []
        for name, (low, width) in HISTOGRAMS.items():
            values = self.frame[name].to_numpy()[kept]
            places = (values[~self.np.isnan(values)].astype(int) - low) // width
            counts.append(self.np.bincount(places.clip(max=BINS - 1), minlength=BINS).tolist())
        return counts


class DTale:
    """Through the route that its grid uses, without a socket."""

    def __init__(self):
        import pandas
        from dtale import app, views

        self.pd, self.views = pandas, views
        self.client = app.build_app(url="http://localhost", reaper_on=False).test_client()

    def read(self, file):
        frame = self.pd.read_csv(file, engine="pyarrow")
        self.views.startup("", data=frame, data_id="1", ignore_duplicate=True)
        return len(frame)

    def page(self, column, descending, start):
        order = f'[["{column}", "{"DESC" if descending else "ASC"}"]]'
        asked = {"ids": f'["{start}-{start + PAGE - 1}"]', "sort": order}
        rows = self.client.get("/dtale/data/1", query_string=asked).json["results"]
        return [float(rows[str(at)][column]) for at in range(start, start + PAGE)]


class Perspective:
    def __init__(self):
        import perspective

        self.client, self.sorted = perspective.Server().new_local_client(), None

    def read(self, file):
        with open(file) as text:  # noqa: PTH123
            self.table = self.client.table(text.read())
        return self.table.size()

    def page(self, column, descending, start):
        if self.sorted is None or self.sorted[0] != (column, descending):
            if self.sorted:
                self.sorted[1].delete()
            # It would put blanks first, where the others have them last.
            order, filled = [column, "desc" if descending else "asc"], [column, "is not null", None]
            view = self.table.view(sort=[order], filter=[filled])
            self.sorted = (column, descending), view
        view = self.sorted[1]
        return view.to_columns(start_row=start, end_row=start + PAGE)[column]

    def groups(self, by, measure, zoom):
        view = self.table.view(
            group_by=[by],
            columns=["year", measure],
            aggregates={"year": "count", measure: "avg"},
            filter=[[by, ">=", zoom[0]], [by, "<=", zoom[1]]] if zoom else [],
        )
        found = view.to_columns()
        view.delete()
        rows = zip(found["__ROW_PATH__"], found["year"], found[measure], strict=True)
        return means((path[0], n, mean) for path, n, mean in rows if path)


if __name__ == "__main__":
    main({"DuckDB": DuckDB, "pandas": Pandas, "D-Tale": DTale, "Perspective": Perspective})
