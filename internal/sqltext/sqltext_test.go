package sqltext

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

var verbs = map[string]Verb{
	"SELECT 1":                                     Read,
	"select name from t":                           Read,
	" /* c */ -- d\n ((SELECT a FROM t))":          Read,
	"SELECT " + Hole:                               Read,
	"SELECT" + Hole:                                Read,
	"WITH x AS (SELECT 1 FOR UPDATE) SELECT 'a'":   Read,
	"WITH x AS (SELECT (replace(a,b,c))) TABLE x":  Read,
	"WITH x AS (DELETE FROM t RETURNING a) SELECT": Write,
	"WITH x AS (SELECT 1) UPDATE t SET a = 1":      Write,
	"INSERT INTO t VALUES (1) RETURNING id":        Write,
	"UPDATE " + Hole + " SET a = 1":                Write,
	"UPDATE users":                                 Write,
	"CREATE TABLE t (a int)":                       Schema,
	"PRAGMA foreign_keys":                          Session,
	"COPY t (a) FROM STDIN":                        Copy,
	Hole + " SELECT 1":                             Unknown,
	"":                                             Unknown,
	"selected":                                     Unknown,
	"select your favourite dog":                    Unknown,
	"delete the file":                              Unknown,
	"update failed: %w":                            Unknown,
}

func TestVerbOf(t *testing.T) {
	for sql, want := range verbs {
		if got := VerbOf(sql); got != want {
			t.Errorf("VerbOf(%q) = %d, want %d", sql, got, want)
		}
	}
}

func TestTables(t *testing.T) {
	for sql, want := range map[string]string{
		"SELECT * FROM `Dogs` d, \"Cats\" AS c JOIN app.owners o ON 1": "dogs cats app.owners",
		"SELECT extract(year FROM born), 'FROM x' FROM t FOR UPDATE":   "t",
		"SELECT 1 FROM (SELECT 1 FROM a) x, unnest($1)":                "a",
		"INSERT INTO t(a) SELECT a FROM u ON DUPLICATE KEY UPDATE a=1": "t u",
		"UPDATE OR IGNORE t SET a = b IS DISTINCT FROM c":              "t",
		"DELETE FROM shard_" + Hole + " WHERE a":                       Hole,
		`SELECT 1 FROM "` + Hole + `"`:                                 Hole,
	} {
		if got := strings.Join(Tables(sql), " "); got != want {
			t.Errorf("Tables(%q) = %q, want %q", sql, got, want)
		}
	}
}

var shapes = map[string]string{
	"SELECT a, t.b AS c, count(*) n, t.* FROM s.t WHERE a = ? AND b BETWEEN ? AND 3 AND (? = t.c);": "item a; item t.b as c; " +
		"item count(*) as n; star t.*; table s.t by t join 0; equal a ?; term b BETWEEN ? AND 3; equal ? t.c; " +
		"call count 2; arg 0; arg 1; arg 2",
	"SELECT DISTINCT `a` FROM t x LEFT OUTER JOIN u AS y ON x.a = y.a AND y.b > 0 JOIN v USING (a), w": "distinct; item `a`; " +
		"table t by x join 0; table u by y join 2; equal x.a y.a; term y.b > 0; table v by v join 1; table w by w join 5",
	"SELECT '?' FROM t WHERE a = $2 AND b OR c = $1 -- ?": "item '?'; table t by t join 0; term a = $2 AND b OR c = $1; arg 1; arg 0",
	"SELECT a FROM t WHERE a = ? AND b || c":              "item a; table t by t join 0; term a = ? AND b || c; arg 0",
	"SELECT a FROM t WHERE NOT a = 1 AND a <= 2 AND CASE WHEN b AND a = 3 AND c THEN 1 END": "item a; table t by t join 0; " +
		"term NOT a = 1; term a <= 2; term CASE WHEN b AND a = 3 AND c THEN 1 END",
	"SELECT a FROM t GROUP BY a HAVING a > 1 ORDER BY a DESC, 2 LIMIT 5, 10 FOR UPDATE": "item a; table t by t join 0; " +
		"group a; order a DESC false; order 2 true; having a > 1; limit 10; offset 5; lock FOR UPDATE",
	"SELECT (SELECT f(1)), CURRENT_DATE UNION SELECT 1, 2": "item (SELECT f(1)); item CURRENT_DATE; " +
		"compound UNION SELECT 1, 2; subquery (SELECT f(1)); call f 0; call current_date 3",
}

func TestParseSelect(t *testing.T) {
	for sql, want := range shapes {
		s, err := ParseSelect(sql)
		if err != nil {
			t.Errorf("%s: %v", sql, err)
		} else if got := describe(s); got != want {
			t.Errorf("%s\n got %s\nwant %s", sql, got, want)
		}
	}
}

func TestParseSelectRejects(t *testing.T) {
	for want, statements := range map[error][]string{
		ErrTooLarge: {"SELECT " + strings.Repeat("(", MaxDepth+1), "SELECT 1" + strings.Repeat(" ", MaxSize)},
		ErrAmbiguous: {`SELECT 'a\' AND b = ? -- '`, "SELECT 1 /*! , 2 */", "SELECT 1 /* /* */", "SELECT 1--1", "SELECT 1 # 2",
			"SELECT :a", "SELECT @a", "SELECT ?1", "SELECT [a]", "SELECT $$?$$", "SELECT 'a", "SELECT " + Hole},
		ErrSyntax: {"", "SELECT", "DELETE FROM t", "SELECT 1; SELECT 2", "SELECT a INTO b FROM t", "SELECT (1", "SELECT ?, $1",
			"SELECT a, FROM t", "SELECT a FROM t WHERE", "SELECT SQL_NO_CACHE a FROM t", "SELECT a FROM f(1)",
			"SELECT a FROM t LIMIT 1 WHERE a", "SELECT a FROM t FETCH FIRST 1 ROW ONLY", "SELECT a FROM t USE INDEX (i)"},
	} {
		for _, sql := range statements {
			if _, err := ParseSelect(sql); !errors.Is(err, want) {
				t.Errorf("%.40q: got %v, want %v", sql, err, want)
			}
		}
	}
}

func FuzzStatement(f *testing.F) {
	for sql := range shapes {
		f.Add(sql)
	}
	for sql := range verbs {
		f.Add(sql)
	}
	f.Fuzz(func(t *testing.T, sql string) {
		VerbOf(sql)
		for _, name := range Tables(sql) {
			if name != Hole && strings.Contains(name, Hole) {
				t.Errorf("table %q holds a hole", name)
			}
		}
		s, err := ParseSelect(sql)
		if err != nil {
			return
		}
		moved, err := ParseSelect("/* ? */ " + sql)
		if errors.Is(err, ErrTooLarge) {
			return
		}
		if err != nil || describe(moved) != describe(s) {
			t.Errorf("a leading comment changes the shape of %q (%v)", sql, err)
		}
	})
}

// describe spells out a statement through its spans.
func describe(s *Select) string {
	var parts []string
	add := func(format string, args ...any) { parts = append(parts, fmt.Sprintf(format, args...)) }
	span := func(label string, span Span) {
		if span.Present() {
			add("%s %s", label, span.In(s.Text))
		}
	}
	addTerms := func(terms []Term) {
		for _, term := range terms {
			if term.Left.Present() {
				add("equal %s %s", term.Left.In(s.Text), term.Right.In(s.Text))
			} else {
				span("term", term.Span)
			}
		}
	}
	if s.Distinct {
		add("distinct")
	}
	for _, item := range s.Items {
		switch {
		case item.Star:
			span("star", item.Span)
		case item.Alias != "":
			add("item %s as %s", item.In(s.Text), item.Alias)
		default:
			span("item", item.Span)
		}
	}
	for _, table := range s.From {
		add("table %s by %s join %d", table.Name, table.Ref.In(s.Text), table.Join)
		addTerms(table.On)
	}
	addTerms(s.Where)
	for _, expr := range s.GroupBy {
		span("group", expr.Span)
	}
	for _, expr := range s.OrderBy {
		add("order %s %t", expr.In(s.Text), expr.Ordinal)
	}
	span("having", s.Having)
	span("limit", s.Limit)
	span("offset", s.Offset)
	span("lock", s.Lock)
	span("compound", s.Compound)
	for _, subquery := range s.Subqueries {
		span("subquery", subquery)
	}
	for _, call := range s.Calls {
		add("call %s %d", call.Name, call.Kind)
	}
	for _, p := range s.Placeholders {
		add("arg %d", p.Arg)
	}
	return strings.Join(parts, "; ")
}
