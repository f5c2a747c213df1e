package twin_test

import (
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/fixtest"
)

func TestFixesKeepBehaviour(t *testing.T) { fixtest.Differential(t, "./fixes/core", lint.Options{}) }

func TestTwinsOfEveryLibrary(t *testing.T) {
	fixtest.Differential(t, "./fixes/corelibraries", lint.Options{})
}
