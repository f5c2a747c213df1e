// Package redis9 holds go-redis v9.
package redis9

import (
	"context"
	"time"

	"github.com/redis/go-redis/v9"
)

type getter interface {
	Get(ctx context.Context, key string) *redis.StringCmd
}

type wrapper struct{ *redis.Client }

func perKey(ctx context.Context, client *redis.Client, cluster *redis.ClusterClient, tx *redis.Tx, w wrapper, script *redis.Script, keys []string) {
	for _, key := range keys {
		client.Get(ctx, key)                   // want `loopquery: .*pipeline via redis.Client.Get`
		cluster.HGetAll(ctx, key)              // want `loopquery`
		tx.Get(ctx, key)                       // want `loopquery`
		w.ZScore(ctx, "scores", key)           // want `loopquery`
		client.Set(ctx, key, 1, time.Hour)     // want `loopwrite: .*pipeline`
		script.Run(ctx, client, []string{key}) // want `loopwrite`
	}
}

func throughInterfaces(ctx context.Context, universal redis.UniversalClient, commands redis.Cmdable, g getter, keys []string) {
	for _, key := range keys {
		universal.SMembers(ctx, key) // want `loopquery`
		commands.Del(ctx, key)       // want `loopwrite`
		g.Get(ctx, key)              // want `loopquery`
	}
}

func pipelines(ctx context.Context, client *redis.Client, concrete *redis.Pipeline, keys []string) {
	client.MGet(ctx, keys...)
	pipe := client.Pipeline()
	for _, key := range keys {
		pipe.Get(ctx, key)
		concrete.Del(ctx, key)
	}
	replies, _ := pipe.Exec(ctx)
	for _, reply := range replies {
		reply.(*redis.StringCmd).Result()
	}
	client.TxPipelined(ctx, func(pipe redis.Pipeliner) error {
		for _, key := range keys {
			pipe.Incr(ctx, key)
		}
		return nil
	})
}

func touch(ctx context.Context, commands redis.Cmdable, key string) {
	commands.Expire(ctx, key, time.Hour)
}

func eitherKind(ctx context.Context, client *redis.Client, keys []string) {
	pipe := client.Pipeline()
	for _, key := range keys {
		touch(ctx, pipe, key)
		touch(ctx, client, key) // want `loopwrite`
	}
	pipe.Exec(ctx)
}

func deleteAll(ctx context.Context, commands redis.Cmdable, keys []string) {
	for _, key := range keys {
		commands.Del(ctx, key)
	}
}

func loopInHelper(ctx context.Context, client *redis.Client, keys []string) {
	pipe := client.Pipeline()
	deleteAll(ctx, pipe, keys)
	pipe.Exec(ctx)
}

func scanned(ctx context.Context, client *redis.Client) {
	keys := client.Scan(ctx, 0, "owner:*", 100).Iterator()
	for keys.Next(ctx) {
		client.Get(ctx, keys.Val()) // want `loopquery`
	}
}

func notData(ctx context.Context, client *redis.Client, names []string) {
	for _, name := range names {
		client.Ping(ctx)
		client.Subscribe(ctx, name)
		client.Publish(ctx, name, "changed")
		client.BLPop(ctx, time.Second, name)
		client.Scan(ctx, 0, name, 100)
	}
}

func watched(ctx context.Context, client *redis.Client, keys []string) {
	for _, key := range keys {
		client.Watch(ctx, func(tx *redis.Tx) error { return tx.Get(ctx, key).Err() }, key) // want `loopquery`
	}
}

func automatic(ctx context.Context, client *redis.Client, keys []string) {
	pipe, _ := client.AsyncAutoPipeline()
	for _, key := range keys {
		pipe.Set(ctx, key, 1, time.Hour)
	}
}
