package overfetch_test

import (
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/fixtest"
)

func TestFixtures(t *testing.T) { linttest.Run(t, "./overfetch/found") }

func TestFixes(t *testing.T) { fixtest.Differential(t, "./fixes/overfetch", lint.Options{}) }

func TestRefusals(t *testing.T) { fixtest.Refusals(t, "./overfetch/refused/...", lint.Options{}) }
