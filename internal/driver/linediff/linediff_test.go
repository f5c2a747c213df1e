package linediff

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func unified(t *testing.T, beforeLabel, afterLabel, before, after string) string {
	t.Helper()
	diff, err := Unified(beforeLabel, afterLabel, before, after)
	must(t, err)
	return diff
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

type pair struct{ before, after string }

// pairs returns texts of few distinct lines, with either line end, and with and without the last one.
func pairs() []pair {
	random := rand.New(rand.NewPCG(1, 2))
	text := func(most int, lineEnd string) string {
		lines := make([]string, 1+random.IntN(most))
		for i := range lines {
			lines[i] = []string{"", "}", "\t}", "\treturn", "a", fmt.Sprint(random.IntN(30))}[random.IntN(6)]
		}
		return strings.Join(lines, lineEnd) + []string{"z", "z" + lineEnd, lineEnd}[random.IntN(3)]
	}
	var list []pair
	for i := range 300 {
		most, lineEnd := []int{3, 20, 400}[i%3], []string{"\n", "\r\n"}[i%2]
		shared := text(most, lineEnd)
		list = append(list,
			pair{text(most, lineEnd), text(most, lineEnd)},
			pair{text(5, lineEnd) + shared, text(5, lineEnd) + shared + text(5, lineEnd)})
	}
	return append(list, pair{"", "package p\n"}, pair{"", "package p"}, pair{"", "package p\r\n\r\nvar a int\r\n"})
}

func fewestChanges(p pair) int {
	a, b := slices.Collect(strings.Lines(p.before)), slices.Collect(strings.Lines(p.after))
	common := make([]int, len(b)+1)
	for _, line := range a {
		above := slices.Clone(common)
		for j := range b {
			if common[j+1] = max(common[j], above[j+1]); line == b[j] {
				common[j+1] = above[j] + 1
			}
		}
	}
	return len(a) + len(b) - 2*common[len(b)]
}

func TestNoDiffIsShorter(t *testing.T) {
	for _, p := range pairs() {
		_, hunks, _ := strings.Cut(unified(t, "a", "b", p.before, p.after), "@@")
		if got, want := strings.Count(hunks, "\n+")+strings.Count(hunks, "\n-"), fewestChanges(p); got != want {
			t.Fatalf("%d lines changed, want %d, for %q", got, want, p)
		}
	}
}

func TestToolsApplyIt(t *testing.T) {
	for _, tool := range [][]string{{"git", "-c", "core.autocrlf=false", "apply", "--whitespace=nowarn"}, {"patch", "-p1", "--binary", "--fuzz=0"}} {
		t.Run(tool[0], func(t *testing.T) {
			if _, err := exec.LookPath(tool[0]); err != nil {
				t.Skip(err)
			}
			dir, all := t.TempDir(), pairs()
			var diff strings.Builder
			for i, p := range all {
				name, label := fmt.Sprint(i), "/dev/null"
				if p.before != "" {
					label = "a/" + name
					must(t, os.WriteFile(filepath.Join(dir, name), []byte(p.before), 0o600))
				}
				diff.WriteString(unified(t, label, "b/"+name, p.before, p.after))
			}
			command := exec.CommandContext(t.Context(), tool[0], tool[1:]...)
			command.Dir, command.Stdin = dir, strings.NewReader(diff.String())
			if output, err := command.CombinedOutput(); err != nil || strings.Contains(string(output), "offset") {
				t.Fatalf("%v\n%s", err, output)
			}
			for i, p := range all {
				if got, err := os.ReadFile(filepath.Join(dir, fmt.Sprint(i))); err != nil || string(got) != p.after {
					t.Fatalf("got %q, %v, for %q", got, err, p)
				}
			}
		})
	}
}

// Each case is the body of the diff that is wanted.
func TestChangesAreWholeStatements(t *testing.T) {
	for _, want := range []string{
		" func a() {\n \treturn\n }\n+\n+func b() {\n+\treturn\n+}\n",
		" f()\n+if x {\n+\tg()\n+}\n if x {\n \th()\n }\n",
		" {\n-\told()\n+\tsame()\n \tsame()\n }\n",
	} {
		var before, after string
		for line := range strings.Lines(want) {
			if line[0] != '+' {
				before += line[1:]
			}
			if line[0] != '-' {
				after += line[1:]
			}
		}
		if _, got, _ := strings.Cut(unified(t, "a", "b", before, after), " @@\n"); got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
}
