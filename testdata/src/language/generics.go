// Package language has N+1 queries in the less common forms of Go.
package language

import (
	"context"
	"database/sql"

	"github.com/graph-gophers/dataloader/v7"
	"gorm.io/gorm"

	"example.com/fixtures/language/store"
)

const (
	read   = "SELECT name FROM dogs WHERE id = ?"
	remove = "DELETE FROM dogs WHERE id = ?"
)

type (
	list[T any]   = []T
	loader[V any] = dataloader.Loader[int, V]
	nameLoader    = *loader[string]
	orm           = gorm.DB
	names         struct{ store.Of[string] }
	wrapper       struct{ store.Handle }
)

type Dog struct{ ID int }

func aliasedHandles(a store.Handle, b *store.DB, c wrapper, d *orm, ids list[int]) {
	for _, id := range ids {
		a.Exec(remove, id)    // want `loopwrite: .*each of ids`
		b.Exec(remove, id)    // want `loopwrite: .*each of ids`
		c.Exec(remove, id)    // want `loopwrite: .*each of ids`
		d.First(new(Dog), id) // want `loopquery: .*each of ids`
	}
}

func aliasedLoader(ctx context.Context, l nameLoader, ids []int) {
	for _, id := range ids {
		l.Load(ctx, id)() // want `lazyload:`
	}
}

func methodsOfGenericTypes(a store.Table[int], b *store.Of[string], c names, ids []int) {
	get := a.Get
	for _, id := range ids {
		a.Get(id)                   // want `loopquery:`
		b.Drop(id)                  // want `loopwrite:`
		c.Get(id)                   // want `loopquery:`
		get(id)                     // want `loopquery:`
		store.Table[int].Get(a, id) // want `loopquery:`
		a.Zero(id)
	}
}

func genericFunctions(db *sql.DB, t store.Table[string], ids []int) {
	one := store.One[string, int]
	for _, id := range ids {
		store.One[string](db, id) // want `loopquery:`
		one(db, id)               // want `loopquery:`
	}
	store.Map(ids, func(id int) string {
		return t.Get(id) // want `loopquery:`
	})
	store.Map(ids, t.Get) // want `loopquery:`
	store.Map(ids, t.Zero)
}

func listOfATypeParameter[S ~[]K, M ~map[K]bool, K comparable, N ~int](db *sql.DB, keys S, set M, n N) {
	for _, key := range keys {
		db.Exec(remove, key) // want `loopwrite: .*each of keys`
	}
	for key := range set {
		db.Exec(remove, key) // want `loopwrite: .*each of set`
	}
	for i := range n {
		db.Exec(remove, i) // want `loopwrite:`
	}
}

func channelOfATypeParameter[C ~chan int](db *sql.DB, jobs C) {
	for id := range jobs {
		db.Exec(remove, id)
	}
}

func handleOfATypeParameter[Q store.Querier](ctx context.Context, db Q, ids []int) {
	for _, id := range ids {
		db.QueryRowContext(ctx, read, id).Scan(new(string)) // want `loopquery:`
	}
}

type getter[T any] interface{ Get(id int) T }

func throughAGenericInterface(db *sql.DB, ids []int) {
	var g getter[string] = store.Table[string]{DB: db}
	for _, id := range ids {
		g.Get(id) // want `loopquery:`
	}
}

func throughAConstraint[G getter[int]](g G, ids []int) {
	for _, id := range ids {
		g.Get(id) // want `loopquery:`
	}
}

func instantiate(t store.Table[int], ids []int) { throughAConstraint(t, ids) }

type tree[T any] struct {
	id       T
	children []*tree[T]
}

func (t *tree[T]) prune(db *sql.DB) {
	for _, child := range t.children {
		db.Exec(remove, child.id) // want `loopwrite: .*each of t.children`
	}
}
