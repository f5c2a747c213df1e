package viewload_test

import (
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/linttest"
)

func TestFixtures(t *testing.T) { linttest.Run(t, "./viewload/...") }
