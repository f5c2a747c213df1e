package main

import (
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/rules"
)

func TestExplain(t *testing.T) {
	list := run(t, ".", binary, "explain").expect(t, 0).stdout
	for _, rule := range rules.All {
		if got := run(t, ".", binary, "explain", rule.Name).expect(t, 0).stdout; got != rule.Doc || !strings.Contains(list, rule.Summary) {
			t.Errorf("%s: got\n%s\nand the list\n%s", rule.Name, got, list)
		}
	}
}

func TestAnnotate(t *testing.T) {
	const service, directive = "service/service.go", "//nplusonelint:query read\n"
	dir := unpack(t, "app", "wired", "broken")
	before := read(t, dir, service)
	run(t, dir, binary, "annotate").expect(t, 1, "nothing annotated")
	write(t, dir, "broken/broken.go", "package broken\n")
	if diff := run(t, dir, binary, "annotate", "-diff").expect(t, 0, "would write 1 directive").stdout; !strings.Contains(diff, "+"+directive) {
		t.Errorf("diff:\n%s", diff)
	}
	if read(t, dir, service) != before {
		t.Error("the file was written")
	}

	run(t, t.TempDir(), binary, "annotate", "-C", dir).expect(t, 0, "wrote 1 directive")
	run(t, dir, binary, "annotate").expect(t, 0, "wrote 0 directives")
	if got, want := read(t, dir, service), strings.Replace(before, "type Namer", directive+"type Namer", 1); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	expectFindings(t, run(t, dir, "go", "vet", "-vettool="+binary, "./service").expect(t, 1).stderr, "service/service.go:8 loopquery")
}

func TestSuppressionIsNotUnusedWhileCodeIsMissing(t *testing.T) {
	dir := unpack(t, "app", "wired")
	write(t, dir, "service/service.go", strings.Replace(read(t, dir, "service/service.go"), "n.Name(id))", "n.Name(id)) //nolint:nplusonelint", 1))
	run(t, dir, binary, "./service").expect(t, 0)
	run(t, dir, "go", "vet", "-vettool="+binary, "./service").expect(t, 0)

	write(t, dir, "wiring/wiring.go", "package wiring\n\nvar broken int = \"\"\n")
	expectFindings(t, run(t, dir, binary, "./service", "./wiring").expect(t, 1).stdout)
	write(t, dir, "wiring/wiring.go", "package wiring\n")
	expectFindings(t, run(t, dir, binary, "./service").expect(t, 3).stdout, "service/service.go:7 directive")
}
