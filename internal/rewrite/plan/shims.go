package plan

import "go/ast"

func (x *Index) IsLoader(*ast.CallExpr) bool { return false }
func (x *Index) RunLength([]ast.Stmt) int    { return 1 }

const LoaderMark = ""
