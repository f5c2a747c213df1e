// Package intercepted installs an interceptor, which would run once for the batch.
package intercepted

import (
	"context"

	"example.com/fixtures/libraries/ent/ent"
)

func owners(ctx context.Context, client *ent.Client, audit ent.Interceptor, ids []int) {
	client.Owner.Intercept(audit)
	for _, id := range ids {
		client.Owner.GetX(ctx, id) // refused: ent-intercepted
	}
}
