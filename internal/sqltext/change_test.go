package sqltext

import (
	"fmt"
	"testing"
)

var changes = []struct {
	sql  string
	key  int
	want string // "" if it is rejected
}{
	{"DELETE FROM dogs WHERE id = ?;", 0, "DELETE FROM dogs WHERE id []"},
	{"DELETE FROM dogs WHERE id = ? AND (age > ? OR name = ?)", 0, "DELETE FROM dogs WHERE (age > ? OR name = ?) AND id [1 2]"},
	{"DELETE FROM dogs WHERE id = $1 AND age > $2 AND age < $2 + 1", 0, "DELETE FROM dogs WHERE age > $1 AND age < $1 + 1 AND id [1]"},
	{"UPDATE dogs SET name = $2, seen = now() WHERE id = $1", 0, "UPDATE dogs SET name = $1, seen = now() WHERE id [1]"},
	{"UPDATE dogs SET age = age + 1 WHERE id = ?", 0, ""},
	{"UPDATE dogs SET age = $1 WHERE id = $1", 0, ""},
	{"DELETE FROM dogs WHERE id = ? OR age > 3", 0, ""},
	{"DELETE FROM dogs WHERE owner_id = ? LIMIT 1", 0, ""},
	{"DELETE FROM dogs WHERE owner_id = ? AND age = (SELECT max(age) FROM dogs)", 0, ""},
	{"DELETE FROM dogs WHERE id = ?; DELETE FROM toys", 0, ""},
	{"DELETE FROM dogs WHERE id = ? RETURNING name", 0, ""},
	{"INSERT INTO dogs VALUES (?);", 0, ""},
}

func upToKeys(sql string, key int) string {
	change, err := ParseChange(sql)
	if err != nil {
		return ""
	}
	text, others, err := change.UpToKeys(key)
	if err != nil {
		return ""
	}
	return fmt.Sprint(text, " ", others)
}

func TestChange(t *testing.T) {
	for _, c := range changes {
		if got := upToKeys(c.sql, c.key); got != c.want {
			t.Errorf("%s: got %q, want %q", c.sql, got, c.want)
		}
	}
}

func FuzzChange(f *testing.F) {
	for _, c := range changes {
		f.Add(c.sql)
	}
	f.Fuzz(func(t *testing.T, sql string) {
		upToKeys(sql, 0)
		if row, ok := RowOfInsert(sql); ok && row.In(sql)[0] != '(' {
			t.Errorf("the row is %q", row.In(sql))
		}
		if line := OneLine(sql); len(line) > len(sql)+1 {
			t.Errorf("one line is longer: %q", line)
		}
	})
}
