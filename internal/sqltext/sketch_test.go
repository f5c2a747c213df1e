package sqltext_test

import (
	"slices"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

func TestSketchTakesHolesOnlyAsValues(t *testing.T) {
	const from, hole = "SELECT * FROM a JOIN b ON b.a_id = a.id ", sqltext.Hole
	for text, want := range map[string]bool{
		from + "WHERE a.x = " + hole:                    true,
		from + "WHERE a.x LIKE '%" + hole + "%'":        true,
		from + "WHERE a.x IN (" + hole + ")":            true,
		from + "ORDER BY " + hole + " LIMIT $" + hole:   true,
		from + "WHERE a.x = @x FETCH FIRST 2 ROWS ONLY": true,
		from + hole + " LIMIT 2":                        false,
		"SELECT " + hole + " FROM a":                    false,
		"WITH":                                          false,
	} {
		if _, err := sqltext.Sketch(text); (err == nil) != want {
			t.Errorf("Sketch(%q): error %v, want success %v", text, err, want)
		}
	}
}

func TestUses(t *testing.T) {
	var got []sqltext.Test
	for _, use := range sqltext.Uses("a.x = b.y AND a.z >= 1 AND a.n IS NULL AND a.m IS NOT NULL AND a.ok AND EXISTS (SELECT a.x)") {
		got = append(got, use.Test)
	}
	want := []sqltext.Test{sqltext.Equals, sqltext.Equals, sqltext.OtherTest, sqltext.IsNull, sqltext.OtherTest, sqltext.IsTrue, sqltext.InSubquery}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// Every prefix is broken in another place.
func TestSketchOfTextCutShort(t *testing.T) {
	const text = "WITH w AS (SELECT 1), v AS (SELECT 2) SELECT count(DISTINCT a.x), b.* FROM a JOIN b ON (b.k = a.id) WHERE :n = a.y FETCH FIRST 1 ROW ONLY"
	for end := range len(text) + 1 {
		sqltext.UniqueColumns(text[:end])
		for _, use := range sqltext.Uses(text[:end]) {
			if use.Name == "" {
				t.Errorf("%q: a use without a name", text[:end])
			}
		}
		if s, err := sqltext.Sketch(text[:end]); err == nil {
			if _, repeats := s.Aggregates(); len(repeats) > 0 {
				t.Errorf("%q: COUNT(DISTINCT) taken to count repeats", text[:end])
			}
		}
	}
}
