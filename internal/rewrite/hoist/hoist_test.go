package hoist_test

import (
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/fixtest"
)

func TestDifferential(t *testing.T) { fixtest.Differential(t, "./fixes/hoist", lint.Options{}) }

func TestRefusals(t *testing.T) { fixtest.Refusals(t, "./fixes/hoistrefused", lint.Options{}) }

func TestForms(t *testing.T) { fixtest.Golden(t, "./fixes/hoistforms", lint.Options{Fixes: "all"}) }
