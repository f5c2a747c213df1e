package manual_test

import (
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/linttest"
)

func TestLanguage(t *testing.T) { linttest.Run(t, "./language/...") }
