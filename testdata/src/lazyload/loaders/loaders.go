// Package loaders uses dataloaders well and badly.
package loaders

import (
	"context"
	"sync"

	"github.com/graph-gophers/dataloader/v7"
	"github.com/vikstrous/dataloadgen"
	"golang.org/x/sync/errgroup"

	"example.com/fixtures/lazyload/loaders/generated"
)

func awaited(ctx context.Context, a *dataloader.Loader[int, string], b *dataloadgen.Loader[int, string], c *generated.NameLoader, ids []int) {
	for _, id := range ids {
		a.Load(ctx, id)() // want `^lazyload: a.Load\(…\) waits for a batch of one for each of ids \(line 16\); use LoadMany via dataloader.Loader.Load`
		thunk := b.LoadThunk(ctx, id)
		thunk()          // want `lazyload`
		b.Load(ctx, id)  // want `lazyload: .* use LoadAll`
		c.Load(id)       // want `lazyload`
		name(ctx, b, id) // want `lazyload`
	}
}

func name(ctx context.Context, loader *dataloadgen.Loader[int, string], id int) (string, error) {
	return loader.Load(ctx, id)
}

func thunksFirst(ctx context.Context, a *dataloader.Loader[int, string], c *generated.NameLoader, ids []int) {
	var thunks []dataloader.Thunk[string]
	for _, id := range ids {
		thunks = append(thunks, a.Load(ctx, id), c.LoadThunk(id))
	}
	for _, thunk := range thunks {
		thunk()
	}
}

func inParallel(ids []int, f func(int)) {
	var wg sync.WaitGroup
	for _, id := range ids {
		wg.Go(func() { f(id) })
	}
	wg.Wait()
}

func concurrent(ctx context.Context, b *dataloadgen.Loader[int, string], ids []int) {
	var group errgroup.Group
	for _, id := range ids {
		go name(ctx, b, id)
		group.Go(func() error {
			_, err := b.Load(ctx, id)
			return err
		})
	}
	inParallel(ids, func(id int) { b.Load(ctx, id) })
}

func gathered(ctx context.Context, a *dataloader.Loader[int, string], b *dataloadgen.Loader[int, string], ids []int) {
	a.LoadMany(ctx, ids)()
	b.LoadAll(ctx, ids)
	for _, id := range ids {
		b.Load(ctx, id)
	}
}

func fetch(context.Context, []int) ([]string, []error) { return nil, nil }

func newLoader() *dataloadgen.Loader[int, string] { return dataloadgen.NewLoader(fetch) }

func built(ctx context.Context, ids []int) {
	shared := newLoader()
	for _, id := range ids {
		go shared.Load(ctx, id)
		own := dataloadgen.NewLoader(fetch)
		go func() {
			own.Load(ctx, id) // want `lazyload: own.Load uses a new dataloader`
		}()
		newLoader().LoadThunk(ctx, id)                                 // want `lazyload: .* uses a new dataloader`
		generated.NewNameLoader(generated.NameLoaderConfig{}).Load(id) // want `lazyload: .* uses a new dataloader`
	}
}
