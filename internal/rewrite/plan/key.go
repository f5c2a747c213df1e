package plan

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
)

// listAhead spells the list. One that cannot be evaluated twice gets a variable.
func listAhead(p *Plan) *guard.Refusal {
	if p.Loop.IsFunction() {
		p.ListCode = p.Loop.listName
		return nil
	}
	if p.Loop.cursor != nil && p.isKeyedRead() {
		return p.drainCursor()
	}
	if p.Loop.List == nil {
		return LoopForm.Refuse("loop-has-no-list", p.Loop.Stmt)
	}
	e := p.ahead.fork()
	e.inHeader = true
	p.ListCode = e.spell(p.Loop.List)
	e.inHeader = false
	switch {
	case !e.failed:
		e.takeFollowed() // the loop itself follows these first
		p.ahead = e
	case !p.Loop.counts && p.isKeyedRead():
		name := p.listName(p.Loop)
		p.BindsList, p.ListCode = true, p.freshName(name, func(n ast.Node) bool {
			other := p.readLoop(n)
			return other != nil && other.List != nil && !Is[*ast.Ident](other.List) && p.listName(other) == name
		})
	default:
		return LoopForm.Refuse("list-not-repeatable", p.Loop.List)
	}
	p.ahead.reads.addContents(p.Info.TypeOf(p.Loop.List))
	return nil
}

// fixedArgumentsAhead spells the batch's arguments.
func fixedArgumentsAhead(p *Plan) *guard.Refusal {
	e := p.ahead
	e.key = p.Key
	var notAhead ast.Node
	for _, arg := range p.Fixed {
		p.FixedCode = append(p.FixedCode, e.argument(arg))
		// A variable of the loop that only the query used would be left unused.
		if notAhead == nil && (e.failed || p.Varies(arg) && !p.holdsKey(arg)) {
			notAhead = arg
		}
	}
	p.FixedPointers, e.followed = e.followed, nil
	return NotAhead.RefuseIf("argument-not-ahead", notAhead, notAhead != nil)
}

// keyAhead spells the key and the conditions under which the query runs. Pointers get a nil test
// of their own: the loop might have ended before it met the nil.
func keyAhead(p *Plan) *guard.Refusal {
	if refusal := p.copyPath(); refusal != nil {
		return refusal
	}
	if p.Key != nil {
		if refusal := p.spellKey(); refusal != nil {
			return refusal
		}
	}
	e := p.ahead
	list := p.ListCode
	if p.Loop.backward != nil { // pgx fails the keys that follow a bad one, so their order counts
		list = types.ExprString(p.Loop.backward) + "(" + list + ")"
	}
	if p.Header = p.Loop.header(list, e.used); p.Cursor != nil {
		p.Header = p.Cursor.Header()
	}
	isElement := e.used[p.Loop.element] && p.KeyCode == p.Loop.element.Name() ||
		e.used[p.Loop.index] && p.KeyCode == p.ListCode+"["+p.Loop.index.Name()+"]"
	p.KeysAreList = isElement && p.Loop.backward == nil && len(p.Conditions)+len(p.steps) == 0 && p.Loop.walksSlice(p.Info)
	return nil
}

func (p *Plan) spellKey() *guard.Refusal {
	e := p.ahead
	if p.Preloads.reads != nil {
		return p.spellElement()
	}
	if p.KeyCode = e.value(p.Key); e.failed {
		return NotAhead.Refuse("key-not-ahead", p.Key)
	}
	p.testFollowed()
	// A replay that fails leaves a zero key, which any integer column accepts.
	looksUp := slices.ContainsFunc(p.replays, func(r *replay) bool { return r.loaded != nil })
	p.widenIf(p.Key, looksUp && len(p.inner) == 0 && p.keyMayBeMalformed())
	if pointer, ok := p.KeyType.Underlying().(*types.Pointer); ok {
		// A nil key is sent as NULL, but the lookup in the loop has to follow it.
		if p.KeyMayBeNil = !slices.Contains(e.nonNil, p.KeyCode); p.KeyMayBeNil && !p.NilIsMiss {
			return NilKey.Refuse("key-may-be-nil", p.Key)
		}
		p.KeyCode, p.KeyType, p.KeyByPointer = e.target(p.Key), pointer.Elem(), true
		p.testFollowed()
		e.reads.addWhole(p.KeyType)
	}
	return nil
}

// spellElement spells what a helper is given. Which parts of it are read is in Preloads.
func (p *Plan) spellElement() *guard.Refusal {
	if p.KeyCode = p.ahead.spell(p.Key); p.ahead.failed {
		return NotAhead.Refuse("element-not-ahead", p.Key)
	}
	p.testFollowed()
	return nil
}

func (p *Plan) keyMayBeMalformed() bool {
	if p.Key == nil {
		return false
	}
	if p.Preloads.reads != nil {
		return p.Preloads.mayBeMalformed
	}
	t := pointee(p.KeyType)
	return !IsIntegerKey(t) && !IsUUID(t) && !strings.HasSuffix(TypeName(t), ".NullUUID")
}

// A step is part of the code that collects the keys: an inner loop, or a statement.
type step struct {
	conditions []string // under which it runs
	loop       *Loop
	code       string // the loop's list, the statement, or the variable for a lookup

	from  *Loaded // set for a lookup
	entry string  // follows the name of its map
}

func (p *Plan) addStep(loop *Loop, code string) {
	p.testFollowed()
	p.steps, p.Conditions = append(slices.Clip(p.steps), step{conditions: p.Conditions, loop: loop, code: code}), nil
}

// ForEachKey spells a loop that runs a statement wherever the query would run. KeyCode is valid in it.
func (p *Plan) ForEachKey(stmt string) string {
	code := p.ForKeysOfElement(stmt)
	if p.Cursor != nil && !strings.Contains(code, p.Cursor.Row+".") {
		return "for range " + p.ListCode + " {\n" + code + "}\n"
	}
	return p.Header + " {\n" + code + "}\n"
}

// ForKeysOfElement spells the body of that loop.
func (p *Plan) ForKeysOfElement(stmt string) string {
	code := guarded(p.Conditions, stmt+"\n")
	for _, s := range slices.Backward(p.steps) {
		switch {
		case s.loop != nil:
			code = s.loop.header(s.code, p.ahead.used) + " {\n" + code + "}\n"
		case s.from != nil:
			code = withLookup(s.code, s.from.Map+s.entry, code)
		default:
			code = s.code + "\n" + code
		}
		code = guarded(s.conditions, code)
	}
	return code
}

// withLookup declares a variable for an entry of a map, unless the one line that follows can take the entry itself.
func withLookup(name, entry, code string) string {
	uses := regexp.MustCompile(`(^|[^.\w"])`+regexp.QuoteMeta(name)+`\b`).FindAllStringSubmatchIndex(code, -1)
	if len(uses) != 1 || strings.Count(code, "\n") > 1 || strings.ContainsAny(code, "&\"`") || strings.Count(code, "(") > 1 {
		return name + " := " + entry + "\n" + code // an entry has no address, which a method may need
	}
	return code[:uses[0][3]] + entry + code[uses[0][1]:]
}

// DeclaresNothing reports whether ForKeysOfElement can share its loop with another plan's.
func (p *Plan) DeclaresNothing() bool {
	return !slices.ContainsFunc(p.steps, func(s step) bool { return s.loop == nil })
}

// OneKeyEach reports whether no element of the list gives more than one key.
func (p *Plan) OneKeyEach() bool { return len(p.inner) == 0 }

func guarded(conditions []string, code string) string {
	if len(conditions) == 0 {
		return code
	}
	return "if " + strings.Join(conditions, " && ") + " {\n" + code + "}\n"
}
