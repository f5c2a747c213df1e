package summary

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// A Key says where a value is written that reaches the condition of a query.
type Key struct {
	Call    token.Pos // the opening parenthesis
	Operand int       // a receiver is the first, and variadic arguments are together the last
	Path    string    // from the operand to the value, such as ".Owner.ID"; see part
}

// A keyInput is a parameter of a function, or a path from one, that reaches the condition of its query.
type keyInput struct {
	Param int
	Path  string
}

// A keyUse is a key as the function that makes a call sees it.
type keyUse struct {
	Key
	part part
}

// usesOf returns the keys of a call whose callee compares these inputs.
func (c *call) usesOf(inputs []keyInput) (uses []keyUse) {
	for _, input := range inputs {
		if input.Param >= len(c.args) {
			continue
		}
		for _, p := range selected(c.args[input.Param].parts, input.Path) {
			key := Key{c.pos, input.Param, input.Path + p.at}
			if p.builder.IsValid() {
				key = Key{p.builder, p.operand, p.at}
			}
			uses = append(uses, keyUse{key, p})
		}
	}
	return uses
}

// allOperands are the inputs of a library's query, once keepConditions has been through them.
func (c *call) allOperands() []keyInput {
	inputs := make([]keyInput, len(c.args))
	for i := range inputs {
		inputs[i].Param = i
	}
	return inputs
}

// keepConditions takes the destinations out of the parts of a library's query. The fields of
// a destination that are set stay, as an ORM queries by example.
func (c *call) keepConditions(operands []ssa.Value) {
	hasText := c.known.SQL >= 0
	for i, v := range operands {
		_, isPointer := loops.Core(loops.Unwrap(v).Type()).(*types.Pointer)
		mayBeFilled := isPointer || types.IsInterface(loops.Unwrap(v).Type())
		c.args[i].parts = slices.DeleteFunc(c.args[i].parts, func(p part) bool {
			switch {
			case p.builder.IsValid():
				return false
			case i == 0 && c.callee.Signature().Recv() != nil:
				return true
			case hasText:
				return i < c.sql
			}
			return strings.HasPrefix(c.callee.Name(), "Scan") || mayBeFilled && p.at == ""
		})
	}
}

// inputsOf restates keys for the callers of the function that uses them.
func inputsOf(uses []keyUse) (inputs []keyInput) {
	for _, use := range uses {
		input := keyInput{use.part.param, use.part.path}
		if input.Param >= 0 && len(inputs) < maxParts && !slices.Contains(inputs, input) {
			inputs = append(inputs, input)
		}
	}
	return inputs
}

// keysWith returns the keys that depend on any of the bits.
func keysWith(uses []keyUse, bits loops.Set) (keys []Key) {
	for _, use := range uses {
		if use.part.deps&bits != 0 && !slices.Contains(keys, use.Key) {
			keys = append(keys, use.Key)
		}
	}
	return keys
}
