// Package imports keeps in go.mod the modules that the catalog names but no fixture needs.
package imports

import (
	_ "github.com/avast/retry-go/v4"
	_ "github.com/cenkalti/backoff/v4"
	_ "github.com/cenkalti/backoff/v5"
	_ "github.com/georgysavva/scany/pgxscan"
	_ "github.com/georgysavva/scany/sqlscan"
	_ "github.com/graph-gophers/dataloader"
	_ "github.com/samber/lo"
	_ "github.com/sourcegraph/conc/pool"
	_ "golang.org/x/exp/slices"
	_ "golang.org/x/sync/errgroup"
)
