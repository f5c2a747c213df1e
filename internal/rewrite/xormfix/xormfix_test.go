package xormfix_test

import (
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/fixtest"
)

func TestSafe(t *testing.T) { fixtest.Differential(t, "./fixes/xorm", lint.Options{}) }

func TestReview(t *testing.T) {
	fixtest.Differential(t, "./fixes/xormreview", lint.Options{Fixes: "all"})
}

func TestRefusals(t *testing.T) { fixtest.Refusals(t, "./fixes/xormrefused/...", lint.Options{}) }

func TestTitles(t *testing.T) { fixtest.Titles(t, "./fixes/xormreview") }

func TestForms(t *testing.T) { fixtest.Golden(t, "./fixes/xormforms", lint.Options{}) }
