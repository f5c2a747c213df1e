package advice

import (
	"cmp"
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// A longer list of columns is elided, and a longer statement is not shown.
const (
	maxList      = 40
	maxStatement = 240
)

// allKeys is how the batched statements spell the test of the key.
const allKeys = " IN (...)"

var (
	sqlcName = regexp.MustCompile(`^\s*-- name: (\w+) :(\w+)`)

	// The holes that cannot hide a clause: a value that is compared with a column, and a table.
	valueHole = regexp.MustCompile(`(= ?)(\x00|'\x00')($| )`)
	tableHole = regexp.MustCompile(`(?i)\b((?:from|update|into) \w*)\x00(\w* (?:where|set|values|\())`)
)

// statementAdvice gives the batched SQL, or "" if it is not certain.
func (s *site) statementAdvice() string {
	name := sqlcName.FindStringSubmatch(s.finding.SQL)
	sql := tableHole.ReplaceAllString(sqltext.OneLine(strings.ReplaceAll(s.finding.SQL, finding.Unknown, sqltext.Hole)), "$1…$2")
	if strings.Count(sql, sqltext.Hole) == 1 && !strings.ContainsAny(sql, "?$") {
		sql = valueHole.ReplaceAllString(sql, "$1?$3")
	}
	b := s.batchRead(sql, name != nil)
	if b.text == "" {
		b = s.batchChange(sql, name != nil)
	}
	if b.text == "" && name == nil {
		b.text = batchInsert(sql)
	}
	switch {
	case b.text == "" || len(b.text) > maxStatement || strings.ContainsAny(b.text, "\r\n"):
		return ""
	case name == nil:
		return "batched: " + b.text
	}
	kind := "many"
	if b.writes {
		kind = "exec"
	}
	keys := " IN (sqlc.slice('keys'))"
	if s.dialect == string(sqltext.Postgres) || s.dialect == "" && b.numbered {
		keys = " = ANY($" + strconv.Itoa(b.keyNumber) + "::" + s.columnType(b.key) + "[])"
	}
	return "add the sqlc query Batch" + name[1] + " :" + kind + " as " + strings.Replace(b.text, allKeys, keys, 1)
}

type batched struct {
	text             string
	writes, numbered bool
	key              ast.Expr // nil if the call does not show it
	keyNumber        int      // of the parameter that is free for the keys
}

func (s *site) batchRead(sql string, generated bool) batched {
	statement, err := sqltext.ParseSelect(sql)
	if err != nil {
		return batched{}
	}
	key, value, ok := s.key(statement, generated)
	keyed, err := sqltext.ParseKeyed(sql, key)
	if !ok || err != nil {
		return batched{}
	}
	batch, err := keyed.Batch()
	if err != nil {
		return batched{}
	}
	text, column := batch.String(), keyed.Column.In(sql)
	selected := slices.ContainsFunc(keyed.Items, func(item sqltext.Item) bool {
		return item.Column.In(sql) == column || item.In(sql) == "*"
	})
	list := sqltext.Span{Start: keyed.Items[0].Start, End: keyed.Tables.Start - len(" FROM ")}.In(sql)
	if len(list) > maxList && keyed.Exists == "" && !keyed.Summary {
		text = strings.Replace(text, list, "…", 1)
	}
	if added := column + " AS " + keyed.Aliases.Key + ", "; !batch.Ranked && selected && keyed.Exists == "" {
		text = strings.Replace(text, added, "", 1)
	} else if !batch.Ranked {
		text = strings.Replace(text, added, column+", ", 1)
	}
	return batched{text: text, numbered: statement.Numbered, key: value, keyNumber: key + 1}
}

func (s *site) batchChange(sql string, generated bool) batched {
	change, err := sqltext.ParseChange(sql)
	if err != nil {
		return batched{}
	}
	key, value, ok := s.key(change.Select, generated)
	head, others, err := change.UpToKeys(key)
	if !ok || err != nil {
		return batched{}
	}
	return batched{text: head + allKeys, writes: true, numbered: change.Numbered, key: value, keyNumber: len(others) + 1}
}

var columnList = regexp.MustCompile(`\([^()]{` + strconv.Itoa(maxList) + `,}\)`)

func batchInsert(sql string) string {
	row, ok := sqltext.RowOfInsert(sql)
	if !ok {
		return ""
	}
	return columnList.ReplaceAllString(sql[:row.End], "(…)") + ", (...), ..." + strings.TrimSuffix(sql[row.End:], ";")
}

// columnType names the PostgreSQL type for which sqlc generates the key's Go type.
func (s *site) columnType(key ast.Expr) string {
	name := ""
	if key != nil {
		t := s.pkg.Info.TypeOf(key)
		name = cmp.Or(plan.TypeName(t), types.TypeString(t, nil))
		name = strings.TrimPrefix(strings.ToLower(name[strings.LastIndex(name, ".")+1:]), "null")
	}
	return cmp.Or(map[string]string{
		"int64": "bigint", "int8": "bigint", "int32": "int", "int4": "int", "int16": "smallint", "string": "text", "text": "text", "uuid": "uuid",
	}[name], "<type>")
}
