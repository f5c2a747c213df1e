package fixtest

import (
	"encoding/json"
	"maps"
	"os"
	"os/exec"
	"slices"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
)

// BenchmarkSpeedUp times a program on PostgreSQL before and after its fixes. The program repeats
// each case itself, so run this with -benchtime=1x.
func BenchmarkSpeedUp(b *testing.B) {
	dsn := os.Getenv(servers["postgres"])
	if dsn == "" {
		b.Skipf("%s is not set", servers["postgres"])
	}
	const pattern = "./fixes/speed"
	measure := func(texts map[string][]byte) (seconds map[string]float64) {
		out, err := exec.CommandContext(b.Context(), build(b, pattern, texts), "-time", "-dialect=postgres", "-dsn="+dsn).Output()
		check(b, err)
		check(b, json.Unmarshal(out, &seconds))
		return seconds
	}
	before, after := measure(nil), measure(fix(b, pattern, lint.Options{}))
	for _, name := range slices.Sorted(maps.Keys(before)) {
		b.Run(name, func(b *testing.B) {
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(before[name]*1000, "ms-before")
			b.ReportMetric(after[name]*1000, "ms-after")
			b.ReportMetric(before[name]/after[name], "times")
		})
	}
}
