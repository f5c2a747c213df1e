package ormfix_test

import (
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/fixtest"
)

func TestEverydayStores(t *testing.T) {
	fixtest.Differential(t, "./fixes/everyday", lint.Options{Fixes: "all"})
	fixtest.Titles(t, "./fixes/everyday")
}
