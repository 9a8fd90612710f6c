// Usage: node readers.mjs HYPERC
//
// Reads the tables with other projects' readers, and recomputes the summary in DuckDB.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, test } from "node:test";

import { DuckDBInstance } from "@duckdb/node-api";
import { tableFromIPC } from "apache-arrow";
import polars from "nodejs-polars";

type Cell = string | number | null;

const program: string = resolve(process.argv[2]);
const work: string = mkdtempSync(join(tmpdir(), "hyperc-readers-"));
process.chdir(work);
after((): void => rmSync(work, { recursive: true }));

writeFileSync("edges.csv", "source,target,length\n007,NA,1\nNA,São Paulo,2.5\n007,x y,3\n");
for (const format of ["parquet", "arrow", "csv"]) {
  for (const line of [
    "run --n 100,200,400 --q-rew 0,0.01 --a linspace:0:0.9:4 --fixed-network --realizations 25 -o scan",
    "run --n 100 --q-rew loguniform:1e-3:1 --a uniform:0:2 --bins 3 --realizations 200 -o cloud",
    "run --network complete --n 50 --a 0.5,2 --realizations 1 -o single",
    "run --network complete --n 50 --a 0.5,2 --realizations 4 -o constant",
    "trace --edges edges.csv --states 0.1 -o trace",
  ]) {
    execFileSync(program, [...line.split(" "), "--no-report", "--format", format], { stdio: "pipe" });
  }
}

const duck = await (await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false" })).connect();

function cell(value: unknown): Cell {
  if (typeof value === "bigint") return Number(value);
  assert.ok(value === null || typeof value === "string" || (typeof value === "number" && Number.isFinite(value)));
  return value;
}

async function query(sql: string): Promise<Cell[][]> {
  return (await duck.runAndReadAll(sql)).getRows().map((row): Cell[] => row.map(cell));
}

test("all readers see the same cells in all formats", async (): Promise<void> => {
  const tables = ["scan", "cloud", "single", "trace"].flatMap((dir): string[] =>
    readdirSync(dir).flatMap((name): string[] => (name.endsWith(".parquet") ? [join(dir, name.slice(0, -8))] : [])),
  );
  assert.ok(tables.length >= 20);
  for (const table of tables) {
    const want = await query(`from '${table}.parquet'`);
    const ipc = readFileSync(`${table}.arrow`);
    const arrow = tableFromIPC(ipc);
    assert.ok(want.length > 0, table);
    for (const frame of [polars.readParquet(`${table}.parquet`), polars.readIPC(ipc)]) {
      assert.deepEqual(frame.rows().map((row: unknown[]): Cell[] => row.map(cell)), want, table);
    }
    assert.deepEqual(arrow.toArray().map((row): Cell[] => row.toArray().map(cell)), want, table);
    assert.match(arrow.schema.metadata.get("hyperc.study") ?? "", /^network: /);
    const types = (await query(`describe from '${table}.parquet'`)).map((column): string => `'${column[1]}'`);
    assert.deepEqual(await query(`from read_csv('${table}.csv', header = true, types = [${types}])`), want, table);
  }
});

test("the summary is what DuckDB computes from the realizations", async (): Promise<void> => {
  const estimators: [suffix: string, sql: string][] = [
    ["mean", "avg(X)"],
    ["std", "stddev_samp(X)"],
    ["sem", "stddev_samp(X) / sqrt(count(X))"],
    ["median", "median(X)"],
    ...["05", "25", "75", "95"].map((q): [string, string] => [`q${q}`, `quantile_cont(X, 0.${q})`]),
  ];
  const statistics = "max_gap p_t_max_gap max_c1 max_c2 max_c5 switches cascades winner_b_rank loop_area loop_width".split(" ");
  const within = (name: string): string => `r.${name} >= s.${name}_low and r.${name} < s.${name}_high`;
  for (const [dir, match] of [
    ["scan", "r.n = s.n and r.q_rew = s.q_rew and r.a = s.a"],
    ["cloud", `${within("a")} and ${within("q_rew")}`],
    ["single", "r.a = s.a"],
    ["constant", "r.a = s.a"],
  ]) {
    const pairs = statistics.flatMap((name): string[] =>
      estimators.map(([suffix, sql]): string => `first(s.${name}_${suffix}), ${sql.replaceAll("X", `r.${name}::double`)}`),
    );
    const rows = await query(`select first(s.count), count(*), ${pairs}
      from read_parquet('${dir}/summary.parquet', file_row_number = true) s
      join '${dir}/realizations.parquet' r on r.leg = s.leg and ${match} group by s.file_row_number`);
    assert.deepEqual([[rows.length]], await query(`select count(*) from '${dir}/summary.parquet'`));
    for (const row of rows) {
      for (let i = 0; i < row.length; i += 2) {
        const [ours, theirs] = row.slice(i, i + 2);
        const near = typeof ours === "number" && typeof theirs === "number" && Math.abs(ours - theirs) <= 1e-11 * (1 + Math.abs(theirs));
        assert.ok(ours === theirs || near, `${dir}, ${pairs[i / 2 - 1] ?? "count"}: ${ours}, not ${theirs}`);
      }
    }
  }
});

test("filters match, and the footers' statistics hold", async (): Promise<void> => {
  assert.deepEqual(await query("select count(*) from 'scan/realizations.parquet' where a = 0.3"), [[3 * 2 * 25 * 2]]);
  for (const name of ["loop_width", "switches", "p_t_max_gap"]) {
    assert.deepEqual(
      await query(`select min(stats_min_value::double), max(stats_max_value::double), sum(stats_null_count)
        from parquet_metadata('scan/realizations.parquet') where path_in_schema = '${name}'`),
      await query(`select min(${name}), max(${name}), count(*) - count(${name}) from read_csv('scan/realizations.csv')`),
    );
  }
  assert.deepEqual(await query("select id from 'trace/nodes.parquet'"), [["007"], ["NA"], ["São Paulo"], ["x y"]]);
});
