// Package sqlboiler holds calls of sqlboiler and of the code that it generates.
package sqlboiler

import (
	"context"
	"database/sql"

	"github.com/aarondl/sqlboiler/v4/boil"
	"github.com/aarondl/sqlboiler/v4/queries"
	"github.com/aarondl/sqlboiler/v4/queries/qm"

	"example.com/fixtures/libraries/sqlboiler/models"
)

func reads(ctx context.Context, db *sql.DB, ids []int64) {
	for _, id := range ids {
		models.FindDog(ctx, db, id)                                      // want `loopquery: .*qm.WhereIn via models.FindDog`
		models.FindDogG(ctx, id)                                         // want `loopquery`
		models.DogExistsGP(ctx, id)                                      // want `loopquery`
		models.Dogs(models.DogWhere.OwnerID.EQ(id)).All(ctx, db)         // want `loopquery`
		models.Dogs(qm.Where("owner_id = ?", id)).CountP(ctx, db)        // want `loopquery`
		models.Dogs(qm.Where("id = ?", id)).Bind(ctx, db, &models.Dog{}) // want `loopquery`
	}
}

func relations(ctx context.Context, db *sql.DB, owners models.OwnerSlice) {
	for _, o := range owners {
		o.Dogs().All(ctx, db)               // want `lazyload`
		o.L.LoadDogs(ctx, db, true, o, nil) // want `lazyload`
		o.Reload(ctx, db)                   // want `loopquery`
	}
}

func writes(ctx context.Context, tx boil.ContextExecutor, dogs models.DogSlice, o *models.Owner) {
	for _, d := range dogs {
		d.Insert(ctx, tx, boil.Infer())                              // want `loopwrite: .*multi-row INSERT`
		d.UpdateG(ctx, boil.Infer())                                 // want `loopwrite`
		d.Upsert(ctx, tx, true, nil, boil.Infer(), boil.Infer())     // want `loopwrite`
		d.SetOwner(ctx, tx, false, o)                                // want `loopwrite`
		models.Dogs(qm.Where("name = ?", d.Name)).DeleteAll(ctx, tx) // want `loopwrite`
	}
}

func rawVerbs(ctx context.Context, db *sql.DB, ids []int64) {
	for _, id := range ids {
		queries.Raw("SELECT * FROM dogs WHERE id = ?", id).Bind(ctx, db, &models.Dog{})           // want `loopquery`
		queries.Raw("DELETE FROM dogs WHERE id = ? RETURNING *", id).Bind(ctx, db, &models.Dog{}) // want `loopwrite`
		queries.Raw("DELETE FROM dogs WHERE id = ?", id).ExecContext(ctx, db)                     // want `loopwrite`
	}
}

func batched(ctx context.Context, db *sql.DB, ids []int64, results []*sql.Rows) {
	mods := []qm.QueryMod{qm.Load(models.OwnerRels.Dogs)}
	for _, id := range ids {
		mods = append(mods, qm.Or("id = ?", id))
	}
	owners, _ := models.Owners(mods...).All(ctx, db)
	var dogs models.DogSlice
	for _, o := range owners {
		dogs = append(dogs, o.R.GetDogs()...)
		_ = o.Dogs(qm.Limit(1))
	}
	dogs.ReloadAll(ctx, db)
	dogs.UpdateAll(ctx, db, models.M{"name": "Rex"})
	for _, rows := range results {
		queries.Bind(rows, &dogs)
	}
}

func handWritten(ctx context.Context, db *sql.DB, dogs models.DogSlice) {
	for _, d := range dogs {
		models.FindDogByName(ctx, db, d.Name) // want `loopquery via dogQuery.One`
		d.SetNickname(ctx, db, "Rex")
	}
}
