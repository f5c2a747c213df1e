package manual_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/linttest"
	"github.com/nplusonelint/nplusonelint/rules"
)

const root = "../.."

func read(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(root, name))
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

var goBlock = regexp.MustCompile("(?s)(?:(Bad|Good):\n\n)?```go\n(.*?)```")

// examples joins the Go blocks of a page that follow the label.
func examples(page, label string) string {
	var code []string
	for _, block := range goBlock.FindAllStringSubmatch(strings.ReplaceAll(page, "\r\n", "\n"), -1) {
		if block[1] == label {
			code = append(code, block[2])
		}
	}
	return strings.Join(code, "\n")
}

func singleSpaced(text string) string { return strings.Join(strings.Fields(text), " ") }

// An example is code of the manual, and the rules that report in the fixture that completes it.
type example struct {
	code string
	want []string
}

func TestExamples(t *testing.T) {
	byFixture := map[string]example{
		"options":  {examples(read(t, "docs/options.md"), ""), []string{"loopquery", "loopwrite"}},
		"counting": {examples(read(t, "docs/querycount.md"), ""), nil},
	}
	for _, rule := range rules.All {
		want := []string{rule.Name}
		if rule.Name == "directive" || rule.Name == "joinpage" { // they show two faults
			want = append(want, rule.Name)
		}
		byFixture[rule.Name+"/bad"] = example{examples(rule.Doc, "Bad"), want}
		byFixture[rule.Name+"/good"] = example{examples(rule.Doc, "Good"), nil}
	}
	reported := map[string][]string{}
	for _, result := range linttest.Findings(t, "./manual/...") {
		_, fixture, _ := strings.Cut(result.Package.Types.Path(), "/manual/")
		for _, f := range result.Findings {
			reported[fixture] = append(reported[fixture], f.Rule)
		}
	}
	for fixture, e := range byFixture {
		t.Run(fixture, func(t *testing.T) {
			if e.code == "" {
				t.Fatal("the manual has no such example")
			}
			name := "testdata/src/manual/" + fixture + "/" + filepath.Base(fixture) + ".go"
			source := singleSpaced(read(t, name))
			for paragraph := range strings.SplitSeq(e.code, "\n\n") {
				if !strings.Contains(source, singleSpaced(paragraph)) {
					t.Errorf("%s lacks:\n%s", name, paragraph)
				}
			}
			if got := reported[fixture]; !slices.Equal(got, e.want) {
				t.Errorf("%s: got findings of %q, want %q", name, got, e.want)
			}
		})
	}
}
