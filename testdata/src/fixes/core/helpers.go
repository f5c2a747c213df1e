package main

import (
	"context"
	"database/sql"
	"errors"
)

var _ = register("helper in another file, skipping its own error", 7, 2, skipping)

func skipping(ctx context.Context, db *sql.DB) ([]*Owner, error) {
	dogs := listDogs(ctx, db)
	var owners []*Owner
	for _, d := range dogs {
		if !d.OwnerID.Valid {
			continue
		}
		o, err := getOwner(ctx, db, d.OwnerID.Int64)
		if errors.Is(err, errNoOwner) {
			continue
		} else if err != nil {
			return owners, err
		}
		o.Name += " of " + d.Name
		owners = append(owners, o)
	}
	return owners, nil
}

var _ = register("promoted method with variables that only its query uses", 7, 2, promoted)

func promoted(ctx context.Context, db *sql.DB) (lengths []int, err error) {
	s := service{&store{db}}
	dogs := listDogs(ctx, db)
	for i := range len(dogs) {
		if dogs[i].IsStray() {
			continue
		}
		length, err := s.nameLength(dogs[i].Owner())
		if err != nil {
			return lengths, err
		}
		lengths = append(lengths, length)
	}
	return lengths, nil
}

var _ = register("two queries, one of them two calls deep and guarded", 14, 3, deep)

func deep(ctx context.Context, db *sql.DB) ([]string, error) {
	var lines []string
	for _, d := range listDogs(ctx, db) {
		line, err := describe(ctx, db, d)
		if err != nil {
			return lines, err
		}
		lines = append(lines, line)
	}
	return lines, nil
}

var _ = register("key in the receiver, call in an expression", 8, 2, inReceiver)

func inReceiver(ctx context.Context, db *sql.DB) ([]string, error) {
	dogs := listDogs(ctx, db)
	var lines []string
	for _, d := range dogs {
		lines = append(lines, d.Name+": "+d.ownerName(db))
	}
	return lines, nil
}
