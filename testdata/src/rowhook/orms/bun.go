package orms

import (
	"context"

	"github.com/uptrace/bun"
)

var bunDB *bun.DB

type Author struct {
	ID    int64   `bun:",pk"`
	Books []*Book `bun:"rel:has-many"`
}

type Book struct {
	ID       int64 `bun:",pk"`
	AuthorID int64
}

func (b *Book) AfterScanRow(ctx context.Context) error {
	return bunDB.NewSelect().Model(&Author{ID: b.AuthorID}).WherePK().Scan(ctx)
}

type Shelf struct {
	ID int64 `bun:",pk"`
}

func (s *Shelf) BeforeScanRow(ctx context.Context) error {
	_, err := bunDB.NewSelect().Model((*Book)(nil)).Count(ctx)
	return err
}

func bunLists(ctx context.Context) (authors []Author) {
	var books []Book
	bunDB.NewSelect().Model(&books).Scan(ctx)               // want `rowhook: the hook Book.AfterScanRow .*Relation`
	bunDB.NewSelect().Model((*Book)(nil)).Scan(ctx, &books) // want `rowhook`
	bunDB.NewSelect().Model(&books).ScanAndCount(ctx)       // want `rowhook`
	bunDB.NewRaw("SELECT * FROM books").Scan(ctx, &books)   // want `rowhook`
	bunDB.NewSelect().Model(&[]Shelf{}).Scan(ctx)           // want `rowhook: the hook Shelf.BeforeScanRow`

	bunDB.NewSelect().Model(new(Book)).Scan(ctx)
	bunDB.NewSelect().Model(&books).Count(ctx)
	bunDB.NewSelect().Model(&books).Column("id").Scan(ctx, &[]int64{})
	// bun runs no scan hooks on the rows of a has-many.
	bunDB.NewSelect().Model(&authors).Relation("Books").Scan(ctx)
	return authors
}
