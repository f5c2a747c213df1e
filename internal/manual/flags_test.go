package manual_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/driver"
)

func TestEveryFlagHasARow(t *testing.T) {
	var help strings.Builder
	if code := driver.Run(t.Context(), []string{"-h"}, &help, &help); code != 0 {
		t.Fatalf("exit code %d:\n%s", code, &help)
	}
	names := func(pattern, text string) (found []string) {
		for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
			found = append(found, match[1])
		}
		return slices.Sorted(slices.Values(found))
	}
	_, table, _ := strings.Cut(read(t, "docs/options.md"), "\n## Flags\n")
	table, _, _ = strings.Cut(table, "\n## ")
	documented, offered := names("(?m)^\\| `(-[\\w-]+)", table), names(`(?m)^  (-[\w-]+)`, help.String()+"\n  -h")
	if !slices.Equal(documented, offered) {
		t.Errorf("docs/options.md lists\n%q\nbut the command has\n%q", documented, offered)
	}
}
