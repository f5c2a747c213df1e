package summary

import (
	"go/constant"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// anyAssociation stands for preloads whose names are not known.
const anyAssociation = "*"

// rowsOf returns the origin of the rows that a library call loads.
func rowsOf(site ssa.CallInstruction) origin {
	var names []string
	seen := map[ssa.Value]bool{}
	for work := slices.Clip(loops.Operands(site.Common())); len(work) > 0 && len(seen) < maxPieces; work = work[1:] {
		if seen[work[0]] {
			continue
		}
		seen[work[0]] = true
		switch v := work[0].(type) {
		case *ssa.Phi:
			work = append(work, v.Edges...)
		case *ssa.Call:
			if !loops.IsLibraryMethod(&v.Call) {
				continue
			}
			if name := associationAt(&v.Call, catalog.Preloads); name == catalog.InArgument {
				names = append(names, anyAssociation)
			} else if name != "" {
				names = append(names, strings.Split(name, ".")...)
			}
			work = append(work, loops.Operands(&v.Call)[0])
		}
	}
	return origin{Kind: fromRows, Name: strings.Join(names, " "), Index: int(site.Pos())}
}

// associationAt names the association that lookUp finds in a call, reading the argument if need be.
func associationAt(common *ssa.CallCommon, lookUp func(catalog.Callee) string) string {
	name := lookUp(loops.Callee(common))
	if name != catalog.InArgument {
		return name
	}
	for _, arg := range common.Args {
		for _, part := range loops.Spread(arg) {
			if c, ok := loops.Unwrap(part).(*ssa.Const); ok && c.Value != nil && c.Value.Kind() == constant.String {
				// GORM's clause.Associations and a JOIN written out are no names.
				if text := constant.StringVal(c.Value); !strings.ContainsAny(text, " ~") && text != "" {
					return text
				} else if strings.Contains(text, " ") {
					return ""
				}
			}
		}
	}
	return name
}

// preloads reports whether rows come with the field loaded.
func (o origin) preloads(field string) bool {
	name := field[strings.LastIndexByte(field, '.')+1:]
	return o.Kind == fromRows && slices.ContainsFunc(strings.Fields(o.Name), func(loaded string) bool {
		return loaded == anyAssociation || loaded == name
	})
}
