package main

import (
	"strings"
	"testing"
)

const twoLoops = `package kennel

import "database/sql"

func names(db *sql.DB, ids []int) (all []string) {
	for _, id := range ids {
		var owner, car string
		db.QueryRow("SELECT name FROM owners WHERE id = ?", id).Scan(&owner)
		db.QueryRow("SELECT name FROM cars WHERE id = ?", id).Scan(&car)
		all = append(all, owner, car)
	}
	return all
}
`

func TestFixOneFinding(t *testing.T) {
	for _, place := range []string{"names.go:9", "./names.go:9:3", "names.go:9:3:"} {
		dir := copyKennel(t)
		write(t, dir, "names.go", twoLoops)
		run(t, dir, binary, "-fix", place).expect(t, 0, "names.go:9:3: Load with loadCarNamesByIDs", "fixed 1 of 1 finding")
		run(t, dir, "go", "build", "./...").expect(t, 0)
		text := read(t, dir, "names.go")
		if strings.Contains(text, "FROM owners WHERE id IN") || !strings.Contains(text, "FROM cars WHERE id IN") {
			t.Errorf("%s: not just the second query was fixed:\n%s", place, text)
		}
		if read(t, dir, "kennel.go") != read(t, kennel, "kennel.go") {
			t.Errorf("%s: a finding in another file was fixed", place)
		}
	}
}

func TestFixOneFindingThatTheBaselineHolds(t *testing.T) {
	dir := copyKennel(t)
	run(t, dir, binary, "-write-baseline=n1.json").expect(t, 0)
	got := run(t, dir+"/store", binary, "-baseline=../n1.json", "-fix", "-diff", "../kennel.go:26").expect(t, 0, "would fix 1 of 1")
	if !strings.Contains(got.stdout, "+++ b/kennel.go") || read(t, dir, "kennel.go") != read(t, kennel, "kennel.go") {
		t.Errorf("no diff, or the file was written:\n%s", got.stdout)
	}
}

func TestBadPlaces(t *testing.T) {
	dir := copyKennel(t)
	for _, c := range []struct {
		args, phrase string
		code         int
	}{
		{"-fix kennel.go:25", "no finding at kennel.go:25; the file's findings are on these lines: 26, 39, 51", 1},
		{"-fix kennel.go:26:1", "no finding at kennel.go:26:1", 1},
		{"-fix store/store.go:1", "the file has none", 1},
		{"-fix kennel.go:26 kennel.go:99999999999999999999", "no finding at kennel.go:9999", 1},
		{"-fix kennel.go:51", "kennel.go:51:16: no fix: the call writes", 1},
		{"-fix absent.go:1", "absent.go", 2},
		{"-fix kennel.go:26 ./...", "give either findings or packages", 2},
		{"kennel.go:26", "needs -fix", 2},
	} {
		run(t, dir, binary, strings.Fields(c.args)...).expect(t, c.code, c.phrase)
		if read(t, dir, "kennel.go") != read(t, kennel, "kennel.go") {
			t.Fatalf("%s changed the file", c.args)
		}
	}
}
