package report

import (
	"go/ast"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/finding"
)

func TestCostOfQueriesInBranchesIsABound(t *testing.T) {
	entry := Entry{Finding: finding.Finding{Loop: &ast.RangeStmt{}, Element: "dog", Queries: []finding.Query{{}, {Sometimes: true}}}}
	if got := (loop{entry}).cost(); got != "up to 2 queries for each dog" {
		t.Errorf("got %q", got)
	}
}
