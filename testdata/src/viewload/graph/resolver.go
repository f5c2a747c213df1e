package graph

import (
	"context"

	"github.com/vikstrous/dataloadgen"

	"example.com/fixtures/viewload/graph/model"
)

type Resolver struct {
	Vets *dataloadgen.Loader[int, string]
}

func name(ctx context.Context, kind string, id int) (name string, err error) {
	err = model.DB.QueryRowContext(ctx, "SELECT name FROM names WHERE kind = ? AND id = ?", kind, id).Scan(&name)
	return name, err
}
