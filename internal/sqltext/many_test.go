package sqltext_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

func many(sql string) (string, error) {
	keyed, err := sqltext.ParseKeyed(sql, 0)
	if err != nil {
		return "", err
	}
	alias := ""
	if keyed.SortsByKeyName() {
		alias = keyed.Aliases.Key
	}
	parts, err := keyed.Many(keyed.KeyItem() < 0, alias)
	if err != nil {
		return "", err
	}
	return (&sqltext.Batch{Parts: parts}).String() + keyed.Cast, nil
}

var manyForms = []struct {
	sql, want string
	err       error
}{
	{sql: "SELECT id, a FROM t WHERE id = ? LIMIT 1", want: "SELECT id, a FROM t WHERE id..."},
	{sql: "SELECT a FROM t WHERE k = ? AND b > ? ORDER BY a", want: "SELECT a, k FROM t WHERE b > ? AND k... ORDER BY a"},
	{sql: "SELECT a FROM t WHERE t.k = $1::uuid", want: "SELECT a, t.k FROM t WHERE t.k...::uuid"},
	{sql: "SELECT count(*) FILTER (WHERE a) FROM t WHERE k = $1", want: "SELECT count(*) FILTER (WHERE a), k FROM t WHERE k... GROUP BY k"},
	{sql: "SELECT min(a, b) FROM t WHERE k = ?", want: "SELECT min(a, b), k FROM t WHERE k..."},
	{sql: "SELECT max(min(a, b)) FROM t WHERE k = ?", want: "SELECT max(min(a, b)), k FROM t WHERE k... GROUP BY k"},
	{sql: "SELECT t.id FROM t, u WHERE u.id = ? ORDER BY id", want: "SELECT t.id, u.id AS batch_key FROM t, u WHERE u.id... ORDER BY id"},

	{sql: "SELECT a FROM t WHERE k + 1 = $1::int", err: sqltext.ErrKey},
	{sql: "SELECT a FROM t WHERE k >= $1::int", err: sqltext.ErrKey},
	{sql: "SELECT a FROM t WHERE NOT k = $1::int", err: sqltext.ErrKey},
	{sql: "SELECT a FROM t WHERE k = $1::varchar(3)", err: sqltext.ErrFunction},
	{sql: "SELECT a FROM t JOIN u ON u.k = ?", err: sqltext.ErrKey},
	{sql: "SELECT a FROM t WHERE k = ? LIMIT 1 OFFSET 1", err: sqltext.ErrLimits},
}

func TestMany(t *testing.T) {
	for _, c := range manyForms {
		if got, err := many(c.sql); got != c.want || !errors.Is(err, c.err) {
			t.Errorf("%s:\ngot  %s, %v\nwant %s, %v", c.sql, got, err, c.want, c.err)
		}
	}
}

func FuzzMany(f *testing.F) {
	for _, c := range manyForms {
		f.Add(c.sql)
	}
	f.Fuzz(func(_ *testing.T, sql string) { _, _ = many(sql) })
}

func TestEmptiesOfFiltersAndCasts(t *testing.T) {
	keyed, err := sqltext.ParseKeyed("SELECT count(*) FILTER (WHERE a), coalesce(sum(a) FILTER (WHERE b), 0)::int, count(*)::text, max(count(*), 1) FROM t WHERE k = $1", 0)
	if err != nil {
		t.Fatal(err)
	}
	want := []sqltext.Empty{sqltext.EmptyZero, sqltext.EmptyZero, sqltext.EmptyUnknown, sqltext.EmptyUnknown}
	if got := keyed.Empties(); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
