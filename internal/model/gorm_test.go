package model_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/model"
)

// In this source, single quotes stand for backquotes.
const source = `package p

type Base struct{ ID uint }
type Address struct{ City string }
type Stamp struct{ at int }

func (*Stamp) Scan(any) error { return nil }

type User struct {
	Base
	Email     string  'gorm:"column:mail;unique"'
	Home      Address 'gorm:"embedded;embeddedPrefix:home_"'
	Seen      Stamp
	Skipped   int 'gorm:"-"'
	hidden    int
	CompanyID *uint
	BossID    uint

	Company  *Company
	Boss     *User
	Profile  Profile
	Posts    []Post    'gorm:"foreignKey:Author;references:Email"'
	Notes    []*Note   'gorm:"polymorphic:Subject"'
	Visited  []Company 'gorm:"many2many:visits;joinForeignKey:GuestID"'
	Strangers []Company
}

type Company struct{ Code string 'gorm:"primaryKey"' }
type Profile struct{ ID, UserID uint }
type Post struct{ Author string }
type Note struct{ SubjectID uint }

func (*Note) AfterFind() {}
func (Note) TableName() string { return "" }
`

func read(t *testing.T, name string) *model.Model {
	t.Helper()
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "p.go", strings.ReplaceAll(source, "'", "`"), 0)
	if err != nil {
		t.Fatal(err)
	}
	pkg, err := new(types.Config).Check("p", fset, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return model.GORM(pkg.Scope().Lookup(name).Type())
}

func TestColumns(t *testing.T) {
	user := read(t, "User")
	var got []string
	for _, f := range user.Columns {
		got = append(got, fmt.Sprint(f.Column, f.Path, " ", user.IsUnique(f)))
	}
	const want = "id.ID true, mail.Email true, home_city.Home.City false, seen.Seen false, company_id.CompanyID false, boss_id.BossID false"
	if got := strings.Join(got, ", "); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestAssociations(t *testing.T) {
	user := read(t, "User")
	for name, want := range map[string]struct {
		kind model.Kind
		keys string
	}{
		"Company": {model.BelongsTo, "company_id code ."},
		"Boss":    {model.BelongsTo, "boss_id id ."},
		"Profile": {model.HasOne, "id user_id ."},
		"Posts":   {model.HasMany, "mail author ."},
		"Notes":   {model.HasMany, "id subject_id ."},
		"Visited": {model.ManyToMany, "id code visits.guest_id"},
	} {
		a := user.Association(name)
		if a == nil {
			t.Errorf("%s is not an association", name)
		} else if keys := a.OwnKey.Column + " " + a.TargetKey.Column + " " + a.JoinTable + "." + a.JoinColumn; a.Kind != want.kind || keys != want.keys {
			t.Errorf("%s: got %v %q, want %v", name, a.Kind, keys, want)
		}
	}
	if user.Association("Strangers") != nil || user.Association("Email") != nil {
		t.Error("a field with no foreign key is an association")
	}
}

func TestTablesAndHooks(t *testing.T) {
	for name, want := range map[string]string{"User": "users", "Company": "companies", "Address": "addresses", "Note": ""} {
		m := read(t, name)
		if m.Table() != want || m.HasHook(model.FindHooks) != (name == "Note") {
			t.Errorf("%s: table %q, hook %v", name, m.Table(), m.HasHook(model.FindHooks))
		}
	}
}

func TestSnakeCase(t *testing.T) {
	for name, want := range map[string]string{
		"ID": "id", "OwnerID": "owner_id", "OwnerUUID": "owner_uuid", "HTTPURL": "http_url", "SHA256Hash": "sha256_hash",
		"PFAndESI": "pf_and_esi", "Already_Split": "already_split", "PlanB": "plan_b",
	} {
		if got := model.SnakeCase(name); got != want {
			t.Errorf("SnakeCase(%q) = %q, want %q", name, got, want)
		}
	}
}
