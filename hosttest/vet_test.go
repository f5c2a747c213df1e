package hosttest

import (
	"slices"
	"strings"
	"testing"
)

// The tests of cmd/nplusonelint cover go vet's other flags, and go fix.

func TestGoTool(t *testing.T) {
	shop := newShop(t)
	shop.run(0, "go", "mod", "edit", "-require="+module+"@v0.0.0", "-replace="+module+"="+root, "-tool="+module+"/cmd/nplusonelint")
	shop.run(0, "go", "mod", "tidy")
	tool, err := toolPath(t.Context(), shop.dir, "nplusonelint")
	check(t, err)
	expectFindings(t, shop.run(1, "go", "vet", "-vettool="+tool, "./..."), shopFindings...)
	expectFindings(t, shop.run(3, "go", "tool", "nplusonelint", "./..."), shopFindings...)
}

func TestVetTakesQueries(t *testing.T) {
	output := newShop(t).run(1, "go", "vet", "-vettool="+nplusonelint, "-queries=kv.Client.Get,store.Title=none", "./...")
	expectFindings(t, output, reviewFix, safeFix, declaredQuery, firstFix, secondFix, loopWrite)
}

func TestVetTakesTheOptionsOfFixes(t *testing.T) {
	flags := []string{"-fixes=all", "-batch-size=177"}
	shop := newShop(t)
	shop.run(0, "go", slices.Concat([]string{"vet", "-vettool=" + nplusonelint, "-fix"}, flags, []string{"./..."})...)
	shop.expectSameFixes(flags...)

	for i, flag := range flags {
		without := newShop(t)
		without.run(0, nplusonelint, slices.Concat(flags[:i], flags[i+1:], []string{"-fix"})...)
		if without.read("coupons/coupons.go") == shop.read("coupons/coupons.go") {
			t.Errorf("%s makes no difference", flag)
		}
	}
}

// A loop that goes on after an error in a transaction has a safe fix only if the database is not PostgreSQL.
func TestVetTakesTheDialect(t *testing.T) {
	for dialect, wantsFix := range map[string]bool{"sqlite": true, "postgres": false} {
		shop := newShop(t)
		shop.replace("coupons/coupons.go", "codes []string", "codes []int64")
		shop.replace("coupons/coupons.go", "WHERE code =", "WHERE id =")
		shop.run(0, "go", "vet", "-vettool="+nplusonelint, "-fix", "-dialect="+dialect, "./coupons")
		if isFixed := strings.Contains(shop.read("coupons/coupons.go"), "loadCouponAmounts"); isFixed != wantsFix {
			t.Errorf("-dialect=%s: fixed is %t, want %t", dialect, isFixed, wantsFix)
		}
	}
}
