package viewload

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"
	"text/template/parse"

	"github.com/nplusonelint/nplusonelint/internal/loops"
	"github.com/nplusonelint/nplusonelint/internal/summary"
)

// maxNesting bounds the templates that call each other.
const maxNesting = 16

// An execution runs a template on types in place of data.
type execution struct {
	*checker
	set     *templateSet
	entered map[invocation]bool
	loads   []load
	tooDeep bool
}

// A datum is a value in a template.
type datum struct {
	value
	ofItem bool // it is, or comes from, the element of a list
}

type invocation struct {
	name     string
	dot      datum
	repeated bool
}

// A frame is the state of an execution at one node.
type frame struct {
	from      templateText
	dot       datum
	variables []binding
	each      string // the list that repeats the node, or ""
	nesting   int
}

type binding struct {
	name string
	datum
}

func (c *checker) executed(call *ast.CallExpr, callee *types.Func) []load {
	if len(call.Args) != callee.Signature().Params().Len() {
		return nil
	}
	t := c.templates.load(receiverOf(c.Info, call))
	if t.set == nil || t.set.unknown {
		return nil
	}
	if callee.Name() == "ExecuteTemplate" {
		if t.name = c.text(call.Args[1]); t.name == "" {
			return nil
		}
	}
	data := call.Args[len(call.Args)-1]
	each := c.repetition(data)
	e := &execution{checker: c, set: t.set, entered: map[invocation]bool{}}
	e.invoke(t.name, datum{c.valueOf(data), each != ""}, frame{each: each})
	if e.tooDeep {
		c.Program.NoteLimit(c.Types, call.Pos(), fmt.Sprintf("templates are followed %d levels deep", maxNesting))
	}
	return e.loads
}

func (e *execution) invoke(name string, dot datum, caller frame) {
	called, defined := e.set.defined[name]
	key := invocation{name, dot, caller.each != ""}
	e.tooDeep = e.tooDeep || defined && !e.entered[key] && caller.nesting >= maxNesting
	if defined && !e.entered[key] && caller.nesting < maxNesting {
		e.entered[key] = true
		e.run(called.tree.Root, frame{called.from, dot, []binding{{"$", dot}}, caller.each, caller.nesting + 1})
	}
}

func (e *execution) run(list *parse.ListNode, f frame) {
	if list == nil {
		return
	}
	for _, node := range list.Nodes {
		switch node := node.(type) {
		case *parse.ActionNode:
			result := e.pipeline(node.Pipe, f)
			f = f.declare(node.Pipe, result)
			if len(node.Pipe.Decl) == 0 {
				e.print(result, node, f)
			}
		case *parse.IfNode:
			inner := f.declare(node.Pipe, e.pipeline(node.Pipe, f))
			e.run(node.List, inner)
			e.run(node.ElseList, inner)
		case *parse.WithNode:
			result := e.pipeline(node.Pipe, f)
			inner := f.declare(node.Pipe, result)
			e.run(node.ElseList, inner)
			inner.dot = result
			e.run(node.List, inner)
		case *parse.RangeNode:
			e.runRange(node, f)
		case *parse.TemplateNode:
			e.invoke(node.Name, e.pipeline(node.Pipe, f), f)
		}
	}
}

func (e *execution) runRange(node *parse.RangeNode, f frame) {
	list := e.pipeline(node.Pipe, f)
	e.run(node.ElseList, f)
	f.dot = list.element()
	if e.followsData(list.value) && !endsWithBreak(node.List) {
		f.dot.ofItem = true
		f.each = "each of " + strings.Join(strings.Fields(node.Pipe.Cmds[len(node.Pipe.Cmds)-1].String()), " ")
		if f.each == "each of ." {
			f.each = eachIn(list.expr)
		}
	}
	e.run(node.List, f.declare(node.Pipe, f.dot))
}

func endsWithBreak(body *parse.ListNode) bool {
	return slices.ContainsFunc(body.Nodes, func(node parse.Node) bool { return node.Type() == parse.NodeBreak })
}

func (d datum) element() datum {
	if d.typ == nil {
		return datum{}
	}
	if array, ok := pointee(d.typ).Underlying().(*types.Array); ok {
		return datum{value{typ: array.Elem()}, d.ofItem}
	}
	return datum{value{typ: loops.ElementType(pointee(d.typ))}, d.ofItem}
}

// declare gives the last variable of a pipeline its value. One before it is the key of a range.
func (f frame) declare(pipe *parse.PipeNode, d datum) frame {
	f.variables = slices.Clip(f.variables)
	for i, variable := range pipe.Decl {
		declared := binding{name: variable.Ident[0]}
		if i == len(pipe.Decl)-1 {
			declared.datum = d
		}
		f.variables = append(f.variables, declared)
	}
	return f
}

func (f frame) variable(name string) datum {
	for _, b := range slices.Backward(f.variables) {
		if b.name == name {
			return b.datum
		}
	}
	return datum{}
}

func (e *execution) pipeline(pipe *parse.PipeNode, f frame) (result datum) {
	if pipe == nil {
		return result
	}
	for i, command := range pipe.Cmds {
		var args []datum
		for _, arg := range command.Args[1:] {
			args = append(args, e.operand(arg, nil, f))
		}
		if i > 0 {
			args = append(args, result)
		}
		result = e.operand(command.Args[0], args, f)
		if name, ok := command.Args[0].(*parse.IdentifierNode); ok && e.set.funcs[name.Ident] == nil {
			result = e.builtin(name.Ident, command, args, f)
		}
	}
	return result
}

func (e *execution) operand(node parse.Node, args []datum, f frame) datum {
	switch node := node.(type) {
	case *parse.DotNode:
		return f.dot
	case *parse.FieldNode:
		return e.selection(f.dot, node.Ident, node, f)
	case *parse.VariableNode:
		return e.selection(f.variable(node.Ident[0]), node.Ident[1:], node, f)
	case *parse.ChainNode:
		return e.selection(e.operand(node.Node, nil, f), node.Field, node, f)
	case *parse.PipeNode:
		return e.pipeline(node, f)
	case *parse.IdentifierNode:
		return e.function(node, slices.ContainsFunc(args, func(arg datum) bool { return arg.ofItem }), f)
	}
	return datum{}
}

func (e *execution) builtin(name string, command *parse.CommandNode, args []datum, f frame) datum {
	if len(args) == 0 {
		return datum{}
	}
	switch name {
	case "slice":
		return args[0]
	case "index":
		result := args[0]
		for _, key := range command.Args[min(2, len(command.Args)):] {
			if text, ok := key.(*parse.StringNode); ok {
				result = e.selection(result, []string{text.Text}, key, f)
			} else {
				result = result.element()
			}
		}
		return result
	case "printf":
		if text, ok := command.Args[min(1, len(command.Args)-1)].(*parse.StringNode); ok {
			for _, v := range verbs(text.Text) {
				if v.operand+1 < len(args) {
					e.render(v.format, args[v.operand+1], false, command, f)
				}
			}
		}
	case "print", "println":
		for _, arg := range args {
			e.render(asText, arg, false, command, f)
		}
	}
	return datum{}
}

// selection follows a chain of methods, fields and map keys.
func (e *execution) selection(d datum, names []string, node parse.Node, f frame) datum {
	for _, name := range names {
		if d.typ == nil {
			break
		}
		var next value
		switch obj, _, _ := types.LookupFieldOrMethod(d.typ, true, nil, name); obj := obj.(type) {
		case *types.Func:
			e.call(funcName(obj, e.Types), reads(e.Program, obj), d.ofItem, node, f)
			next.typ = firstResult(obj.Signature())
		case *types.Var:
			entries, _ := e.contents(d.expr)
			next = e.member(entries, name, obj.Type())
		default:
			if table, ok := pointee(d.typ).Underlying().(*types.Map); ok {
				entries, _ := e.contents(d.expr)
				next = e.member(entries, name, table.Elem())
			}
		}
		d.value = next
	}
	return d
}

// function calls an entry of a FuncMap.
func (e *execution) function(node *parse.IdentifierNode, ofItem bool, f frame) datum {
	for _, source := range e.trail(e.set.funcs[node.Ident]) {
		if selector, ok := source.(*ast.SelectorExpr); ok {
			source = selector.Sel
		}
		switch source := source.(type) {
		case *ast.FuncLit:
			e.call(node.Ident, slices.DeleteFunc(e.Program.LiteralSends(e.Types, source), isWrite), ofItem, node, f)
		case *ast.Ident:
			fn, ok := e.Info.Uses[source].(*types.Func)
			if !ok {
				continue
			}
			e.call(funcName(fn, e.Types), reads(e.Program, fn), ofItem, node, f)
		default:
			continue
		}
		if signature, ok := e.typeOf(source).(*types.Signature); ok {
			return datum{value{typ: firstResult(signature)}, ofItem}
		}
	}
	return datum{}
}

func firstResult(signature *types.Signature) types.Type {
	if signature.Results().Len() == 0 {
		return nil
	}
	return signature.Results().At(0).Type()
}

func (e *execution) call(name string, sent []summary.Sent, ofItem bool, node parse.Node, f frame) {
	if f.each == "" {
		return
	}
	if l, ok := e.loadOf(name, sent, ofItem, f.each); ok {
		e.add(l, node, f)
	}
}

// print is the output of an action. Unlike fmt, a template takes the address of what it prints.
func (e *execution) print(d datum, node parse.Node, f frame) { e.render(asText, d, true, node, f) }

func (e *execution) render(as *format, d datum, addressable bool, node parse.Node, f frame) {
	if d.typ == nil {
		return
	}
	at := place{}
	if d.ofItem {
		at.each = f.each
	}
	if _, named := types.Unalias(d.typ).(*types.Named); addressable && named && !types.IsInterface(d.typ) {
		d.typ = types.NewPointer(d.typ)
	}
	if e.matters(as, d.typ) {
		for _, l := range e.loadsIn(as, d.value, at) {
			e.add(l, node, f)
		}
	}
}

func (e *execution) add(l load, node parse.Node, f frame) {
	line := 1 + strings.Count(f.from.text[:node.Position()], "\n")
	l.each += fmt.Sprintf(" (template %s, line %d)", cmp.Or(f.from.name, `""`), line)
	e.loads = append(e.loads, l)
}
