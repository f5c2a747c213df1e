package gormfix

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

func isUUID(t types.Type) bool {
	return slices.Contains([]string{"github.com/google/uuid.UUID", "github.com/gofrs/uuid.UUID", "github.com/gofrs/uuid/v5.UUID",
		"github.com/satori/go.uuid.UUID"}, plan.TypeName(t))
}

func isNullable(t types.Type) bool {
	return slices.Contains([]string{"Bool", "Float64", "Int32", "Int64", "String", "Time"},
		strings.TrimPrefix(plan.TypeName(t), "database/sql.Null"))
}

// isBasic reports whether a type is a basic one of a kind, which the driver converts by itself.
func isBasic(t types.Type, kind types.BasicInfo) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&kind != 0 && !plan.HasMethod(t, "Scan") && !plan.HasMethod(t, "Value")
}

// isPlain reports whether a type is one column's value, and holds nothing that can change.
func isPlain(t types.Type) bool {
	return isBasic(t, types.IsConstType) || isUUID(t) || isNullable(t) || plan.TypeName(t) == "time.Time"
}

// literal spells a constant, or a slice of them, so that it means the same in any file of the
// package. It returns "" for anything else.
func literal(x *plan.Index, e ast.Expr) string {
	if list, ok := e.(*ast.CompositeLit); ok {
		var elements []string
		for _, element := range list.Elts {
			elements = append(elements, literal(x, element))
		}
		t, ok := x.Info.TypeOf(list).(*types.Slice)
		if !ok || !isUnnamed(t.Elem()) || slices.Contains(elements, "") {
			return ""
		}
		return t.String() + "{" + strings.Join(elements, ", ") + "}"
	}
	value := x.Info.Types[e]
	if value.IsNil() {
		return "nil"
	}
	if value.Value == nil {
		return ""
	}
	switch e := e.(type) {
	case *ast.BasicLit:
		return e.Value
	case *ast.Ident:
		if obj := x.Info.Uses[e]; obj.Parent() == x.Pkg.Types.Scope() || obj.Pkg() == nil {
			return e.Name
		}
	}
	for n := range ast.Preorder(e) {
		if plan.Is[*ast.SelectorExpr](n) || plan.Is[*ast.CallExpr](n) {
			return "" // it may hold the last use of an import
		}
	}
	switch {
	case !isUnnamed(value.Type):
	case value.Value.Kind() == constant.String:
		return quote(constant.StringVal(value.Value))
	case value.Value.Kind() == constant.Int:
		return value.Value.ExactString()
	}
	return ""
}

func isUnnamed(t types.Type) bool {
	_, ok := t.(*types.Basic)
	return ok
}

func quote(text string) string {
	if strings.ContainsAny(text, "\n\"") && strconv.CanBackquote(strings.ReplaceAll(text, "\n", "")) {
		return "`" + text + "`"
	}
	return strconv.Quote(text)
}

// A copier spells the statements that give a loaded value its own pointers and slices, so that
// elements with the same key share no memory.
type copier struct {
	pkg      *types.Package
	name     func(string) string
	preloads []string // the associations that are filled, such as "Dogs.Toys"

	open   []string // the variables in scope
	failed bool
}

const maxCopyDepth = 8

// unshare treats a place that holds models, reached by the associations in path, or if path is
// empty, a column's value. The path of the result itself is ".".
func (c *copier) unshare(place string, t types.Type, path string) string {
	if isPlain(t) || plan.TypeName(t) == "github.com/shopspring/decimal.Decimal" { // which is never changed in place
		return ""
	}
	if len(c.open) > maxCopyDepth {
		c.failed = true
		return ""
	}
	operand := place
	if strings.HasPrefix(place, "*") {
		operand = "(" + place + ")"
	}
	switch u := t.Underlying().(type) {
	case *types.Basic:
		return ""
	case *types.Pointer:
		v := c.variable("v")
		return fmt.Sprintf("if %[1]s != nil {\n%[2]s := *%[1]s\n%[3]s%[1]s = &%[2]s\n}\n", place, v, c.deeper(v, v, u.Elem(), path))
	case *types.Slice:
		return fmt.Sprintf("%[1]s = append(%[2]s[:0:0], %[1]s...)\n", place, operand) + c.elements(operand, u.Elem(), path)
	case *types.Array:
		return c.elements(operand, u.Elem(), path)
	case *types.Struct:
		if m := model.GORM(t); m != nil && path != "" {
			return c.fields(strings.TrimPrefix(place, "*"), m, path)
		}
		var code strings.Builder
		for field := range u.Fields() {
			own := c.unshare(operand+"."+field.Name(), field.Type(), "")
			c.failed = c.failed || own != "" && !field.Exported() && field.Pkg() != c.pkg
			code.WriteString(own)
		}
		return code.String()
	}
	c.failed = true
	return ""
}

func (c *copier) variable(base string) string {
	name := base
	for n := 2; slices.Contains(c.open, c.name(name)); n++ {
		name = base + strconv.Itoa(n)
	}
	return c.name(name)
}

func (c *copier) deeper(variable, place string, t types.Type, path string) string {
	c.open = append(c.open, variable)
	defer func() { c.open = c.open[:len(c.open)-1] }()
	return c.unshare(place, t, path)
}

func (c *copier) elements(list string, t types.Type, path string) string {
	i := c.variable("i")
	if code := c.deeper(i, list+"["+i+"]", t, path); code != "" {
		return fmt.Sprintf("for %s := range %s {\n%s}\n", i, list, code)
	}
	return ""
}

func (c *copier) fields(place string, m *model.Model, path string) (code string) {
	for _, f := range m.Columns {
		code += c.unshare(place+f.Path, f.Var.Type(), "")
	}
	for _, f := range m.Related {
		inner := path + f.Var.Name() + "."
		if slices.ContainsFunc(c.preloads, func(name string) bool { return strings.HasPrefix("."+name+".", inner) }) {
			code += c.unshare(place+f.Path, f.Var.Type(), inner)
		}
	}
	return code
}

// copies returns how many lines it takes to unshare a value, or -1 if that cannot be done.
func copies(pkg *types.Package, t types.Type, preloads []string) int {
	c := &copier{pkg: pkg, name: func(name string) string { return name }, preloads: preloads}
	if code := c.unshare("dest", t, "."); !c.failed {
		return strings.Count(code, "\n")
	}
	return -1
}
