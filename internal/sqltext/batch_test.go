package sqltext_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

var batches = []struct {
	sql  string
	want string
	err  error
}{
	{sql: "SELECT * FROM dogs WHERE owner_id = ? AND age > ? ORDER BY name;",
		want: "SELECT owner_id AS nplusone_key, dogs.* FROM dogs WHERE age > ? AND owner_id IN (...) ORDER BY name"},
	{sql: "SELECT EXISTS(SELECT 1 FROM t WHERE k = ?)", want: "SELECT k AS batch_key, COUNT(*) > 0 FROM t WHERE k IN (...) GROUP BY k"},
	{sql: "SELECT a + 1 AS b FROM t WHERE k = ? ORDER BY b DESC NULLS LAST LIMIT 3, 2",
		want: "SELECT * FROM (SELECT k AS batch_key, ROW_NUMBER() OVER (PARTITION BY k ORDER BY a + 1 DESC NULLS LAST) AS batch_row, a + 1 AS b FROM t WHERE k IN (...)) batch_rows WHERE batch_row BETWEEN 4 AND 5 ORDER BY batch_row"},
	{sql: "SELECT a FROM t WHERE id IN (SELECT t_id FROM l WHERE k = ?)",
		want: "SELECT batch_keys.batch_key AS batch_key, a FROM (SELECT DISTINCT k AS batch_key, t_id AS batch_value FROM l WHERE k IN (...)) batch_keys, t WHERE id = batch_keys.batch_value"},
	{sql: "SELECT lower(a), a + 1, batch_id FROM t WHERE k = ? ORDER BY a LIMIT 1",
		want: "SELECT * FROM (SELECT k AS batch_key, ROW_NUMBER() OVER (PARTITION BY k ORDER BY a) AS batch_row, lower(a), a + 1, batch_id FROM t WHERE k IN (...)) batch_rows WHERE batch_row <= 1 ORDER BY batch_row"},

	{sql: "SELECT a FROM t WHERE id IN (SELECT t_id FROM l WHERE k = ? AND b)", err: sqltext.ErrKey},
	{sql: "SELECT a FROM t WHERE id NOT IN (SELECT t_id FROM l WHERE k = ?)", err: sqltext.ErrKey},
	{sql: "SELECT a FROM t JOIN u ON u.k = ? RIGHT JOIN v ON v.id = u.v", err: sqltext.ErrKey},
	{sql: "SELECT a FROM t WHERE k = ? AND b IN (SELECT b FROM u FOR UPDATE)", err: sqltext.ErrLocks},
	{sql: "SELECT a, count(*) FROM t WHERE k = ?", err: sqltext.ErrGroups},
	{sql: "SELECT count(*) FROM t WHERE k = ? HAVING count(*) < 2", err: sqltext.ErrGroups},
	{sql: "SELECT group_concat(a) FROM t WHERE k = ?", err: sqltext.ErrGroups},
	{sql: "SELECT EXISTS(SELECT count(*) FROM t WHERE k = ?)", err: sqltext.ErrGroups},
	{sql: "SELECT count(*) FROM t WHERE k = ? LIMIT 0", err: sqltext.ErrLimits},
	{sql: "SELECT DISTINCT a FROM t WHERE k = ? LIMIT 2", err: sqltext.ErrLimits},
	{sql: "SELECT t.id, u.id FROM t, u WHERE k = ? LIMIT 2", err: sqltext.ErrLimits},
	{sql: "SELECT a AS b FROM t WHERE k = ? ORDER BY -b LIMIT 2", err: sqltext.ErrOutputName},
	{sql: "SELECT a::text FROM t WHERE k = $1 ORDER BY a LIMIT 1", err: sqltext.ErrOutputName},
	{sql: "SELECT a::double precision FROM t WHERE k = $1 ORDER BY a LIMIT 1", err: sqltext.ErrOutputName},
	{sql: "SELECT CAST(t.a AS text) FROM t WHERE k = $1 ORDER BY (a) DESC LIMIT 1", err: sqltext.ErrOutputName},
	{sql: "SELECT CASE WHEN b THEN 0 ELSE a END FROM t WHERE k = $1 ORDER BY a LIMIT 1", err: sqltext.ErrOutputName},
	{sql: "SELECT (SELECT a FROM u WHERE u.id = t.u) FROM t WHERE k = $1 ORDER BY a LIMIT 1", err: sqltext.ErrOutputName},
	{sql: `SELECT a COLLATE "C" FROM t WHERE k = $1 ORDER BY a LIMIT 1`, err: sqltext.ErrOutputName},
	{sql: "SELECT length(a) FROM t WHERE k = $1 ORDER BY length LIMIT 1", err: sqltext.ErrOutputName},
	{sql: `SELECT b AS "A" FROM t WHERE k = $1 ORDER BY a LIMIT 1`, err: sqltext.ErrOutputName},
	{sql: "SELECT Batch_Key FROM t WHERE k = ?", err: sqltext.ErrAliasTaken},
	{sql: "SELECT * FROM t JOIN u USING (id) WHERE k = ?", err: sqltext.ErrSyntax},
}

func batch(sql string) (string, error) {
	keyed, err := sqltext.ParseKeyed(sql, 0)
	if err != nil {
		return "", err
	}
	keyed.Empties()
	batched, err := keyed.Batch()
	if err != nil {
		return "", err
	}
	return batched.String(), nil
}

func TestBatch(t *testing.T) {
	for _, c := range batches {
		if got, err := batch(c.sql); got != c.want || !errors.Is(err, c.err) {
			t.Errorf("%s:\ngot  %s, %v\nwant %s, %v", c.sql, got, err, c.want, c.err)
		}
	}
}

func FuzzBatch(f *testing.F) {
	for _, c := range batches {
		f.Add(c.sql)
	}
	f.Fuzz(func(t *testing.T, sql string) {
		if text, err := batch(sql); err == nil && !strings.Contains(text, "...") {
			t.Errorf("%q takes no keys", text)
		}
	})
}

func TestEmpties(t *testing.T) {
	keyed, err := sqltext.ParseKeyed("SELECT count(*) > 0, ifnull(sum(a), 0), max(a), coalesce(min(a), 1), count(*) + 1 FROM t WHERE k = ?", 0)
	if err != nil {
		t.Fatal(err)
	}
	want := []sqltext.Empty{sqltext.EmptyZero, sqltext.EmptyZero, sqltext.EmptyNull, sqltext.EmptyUnknown, sqltext.EmptyUnknown}
	if got := keyed.Empties(); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFindsOneRow(t *testing.T) {
	for sql, want := range map[string]bool{
		"SELECT a FROM t WHERE id = ?":                                          true,
		"SELECT a FROM v, t JOIN u ON u.id = t.u WHERE t.id = ? AND u.v = v.id": true,
		"SELECT a FROM t LEFT JOIN u ON u.id = t.u WHERE t.id = ?":              true,
		"SELECT a FROM t WHERE k = ?":                                           false,
		"SELECT a FROM t JOIN u ON u.id = t.u WHERE u.id = ?":                   false,
		"SELECT a FROM t LEFT JOIN u ON t.id = u.t WHERE t.id = ?":              false,
		"SELECT a FROM (SELECT k AS id, a FROM t) x WHERE id = ?":               false,
		"SELECT a FROM t WHERE k IN (SELECT k FROM u WHERE id = ?)":             false,
	} {
		keyed, err := sqltext.ParseKeyed(sql, 0)
		if err != nil {
			t.Fatal(sql, err)
		}
		if got := keyed.FindsOneRow(); got != want {
			t.Errorf("%s: got %t", sql, got)
		}
	}
}

func TestInferDialect(t *testing.T) {
	for _, c := range []struct {
		override, imports, sql string
		want                   sqltext.Dialect
	}{
		{"mysql", "github.com/lib/pq", "SELECT $1", sqltext.MySQL},
		{"", "github.com/jackc/pgx/v5/stdlib", "SELECT $1", sqltext.Postgres},
		{"", "github.com/lib/pq modernc.org/sqlite", "SELECT ?", sqltext.SQLite},
		{"", "github.com/lib/pq modernc.org/sqlite", "SELECT $1", sqltext.Portable},
		{"", "database/sql", "SELECT $1", sqltext.Portable},
	} {
		if got := sqltext.InferDialect(c.override, strings.Fields(c.imports), c.sql); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
