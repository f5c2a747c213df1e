package catalog

import (
	"go/types"
	"strings"
	"sync"
)

const (
	redis8 = "github.com/go-redis/redis/v8"
	redis9 = "github.com/redis/go-redis/v9"
)

// Redis is go-redis.
var Redis = &Library{
	Name:  "go-redis",
	Paths: []string{redis8, redis9},
	Entries: append([]Entry{
		{Role: Write, Types: "Script", Names: "Run Eval EvalSha"},
		{Role: Read, Types: "Script", Names: "RunRO EvalRO EvalShaRO", Only: redis9},
		{Role: Once, Types: "Client ClusterClient Ring Tx Conn Pipeline Cmdable", Names: "Pipelined TxPipelined"},
		{Role: Once, Types: "Client ClusterClient Ring UniversalClient", Names: "Watch"},
		{Role: Once, Types: "ClusterClient", Names: "ForEachMaster ForEachSlave ForEachShard"},
		{Role: Once, Types: "Ring", Names: "ForEachShard"},
		{Role: Advance, Types: "ScanIterator", Names: "Next"},
	}, redisCommands...),
	// Tx and Conn hold one connection, but no reply keeps it busy, so neither is Pinned.
	Handles: []string{"Client", "ClusterClient", "Ring", "Tx", "Conn", "Cmdable", "UniversalClient"},
	// One type serves both the blocking and the deferred automatic pipeline.
	Queues:    []string{"Pipeline", "Pipeliner", "AutoPipeliner"},
	Recognize: recognizeRedis,
	KeyValue:  true,
	Remedies:  Remedies{Read: "a pipeline", Write: "a pipeline"},
}

// redisCommands lists the commands on the data under a key. It leaves out what a pipeline cannot
// help: administration, messaging, blocking reads, SCAN paging, and pops, which drain a queue.
var redisCommands = []Entry{
	{Role: Read, Types: "cmdable", Names: `Get MGet GetRange StrLen GetBit BitCount BitPos
		Exists Type TTL PTTL Dump MemoryUsage Sort SortInterfaces
		HGet HMGet HGetAll HExists HKeys HVals HLen HRandField
		LIndex LLen LPos LPosCount LRange
		SCard SIsMember SMIsMember SMembers SMembersMap SRandMember SRandMemberN SDiff SInter SUnion
		ZCard ZCount ZLexCount ZScore ZMScore ZRank ZRevRank ZRandMember
		ZRange ZRangeArgs ZRangeArgsWithScores ZRangeByLex ZRangeByScore ZRangeByScoreWithScores ZRangeWithScores
		ZRevRange ZRevRangeByLex ZRevRangeByScore ZRevRangeByScoreWithScores ZRevRangeWithScores
		ZDiff ZDiffWithScores ZInter ZInterWithScores ZUnion ZUnionWithScores
		PFCount GeoDist GeoHash GeoPos GeoRadius GeoRadiusByMember GeoSearch GeoSearchLocation
		XLen XRange XRangeN XRevRange XRevRangeN XPending XPendingExt`},
	{Role: Read, Types: "cmdable", Only: redis9, Names: `ExpireTime PExpireTime SortRO BitFieldRO BitPosSpan
		HStrLen HTTL HPTTL HExpireTime HPExpireTime HRandFieldWithValues
		SInterCard ZInterCard ZRankWithScore ZRevRankWithScore ZRandMemberWithScores
		EvalRO EvalShaRO FCallRO FCallRo
		JSONGet JSONGetWithArgs JSONMGet JSONType JSONArrLen JSONArrIndex JSONObjKeys JSONObjLen JSONStrLen
		BFExists BFMExists CFExists CFMExists CFCount CMSQuery TopKQuery TSGet TSRange TSRevRange`},
	{Role: Write, Types: "cmdable", Names: `Set SetArgs SetNX SetXX SetRange SetBit BitField MSet MSetNX Append GetSet GetDel GetEx
		Incr IncrBy IncrByFloat Decr DecrBy BitOpAnd BitOpOr BitOpXor BitOpNot
		Del Unlink Touch Copy Move Rename RenameNX Restore RestoreReplace SortStore
		Expire ExpireAt ExpireNX ExpireXX ExpireGT ExpireLT PExpire PExpireAt Persist
		HSet HSetNX HMSet HDel HIncrBy HIncrByFloat
		LPush LPushX RPush RPushX LInsert LInsertAfter LInsertBefore LSet LRem LTrim
		SAdd SRem SMove SDiffStore SInterStore SUnionStore
		ZAdd ZAddNX ZAddXX ZAddArgs ZAddArgsIncr ZIncrBy ZRem ZRemRangeByLex ZRemRangeByRank ZRemRangeByScore
		ZDiffStore ZInterStore ZUnionStore ZRangeStore
		PFAdd PFMerge GeoAdd GeoSearchStore
		XDel XTrimMaxLen XTrimMaxLenApprox XTrimMinID XTrimMinIDApprox
		Eval EvalSha`},
	{Role: Write, Types: "cmdable", Only: redis8, Names: "SetEX ZAddCh ZAddNXCh ZAddXXCh ZIncr ZIncrNX ZIncrXX XTrim XTrimApprox"},
	{Role: Write, Types: "cmdable", Only: redis9, Names: `SetEx ZAddGT ZAddLT FCall
		HExpire HExpireAt HPExpire HPExpireAt HPersist HGetDel HGetEX HSetEX HSetEXWithArgs
		JSONSet JSONSetMode JSONMSet JSONMerge JSONDel JSONForget JSONClear JSONToggle JSONNumIncrBy
		JSONArrAppend JSONArrInsert JSONArrTrim JSONStrAppend
		BFAdd BFMAdd CFAdd CFAddNX CFDel CMSIncrBy TopKAdd TSAdd TSAddWithArgs TSMAdd TSIncrBy TSDecrBy`},
}

var redisRoles = sync.OnceValue(func() map[string]Role {
	roles := map[string]Role{}
	for _, entry := range redisCommands {
		for name := range strings.FieldsSeq(entry.Names) {
			roles[name] = entry.Role
		}
	}
	return roles
})

// recognizeRedis finds a command that is called through an interface, by the reply it returns.
// Which interface declares it changes between releases, and applications declare their own.
func recognizeRedis(callee Callee) Role {
	sig := callee.Func.Signature()
	if sig.Recv() == nil || sig.Results().Len() != 1 {
		return None
	}
	reply := typeMember(sig.Results().At(0).Type())
	if !isRedis(reply) || !strings.HasSuffix(reply.typ, "Cmd") || !types.IsInterface(sig.Recv().Type()) {
		return None
	}
	role := redisRoles()[callee.Func.Name()]
	if role != None && callee.Receiver != nil {
		if receiver := typeMember(callee.Receiver); isRedis(receiver) && receiver.typ == "Pipeliner" {
			return Build
		}
	}
	return role
}

func isRedis(typ member) bool { return typ.pkg == redis8 || typ.pkg == redis9 }
