package rawrefused

import (
	"database/sql"

	sq "github.com/Masterminds/squirrel"
)

func numberInText(db *sql.DB, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		query, args, err := sq.Select("name").From("dogs").Where("id = $1", id).PlaceholderFormat(sq.Dollar).ToSql()
		if err != nil {
			return nil, err
		}
		var name string
		if err := db.QueryRow(query, args...).Scan(&name); err != nil { // refused: squirrel-step
			return nil, err
		}
		all = append(all, name)
	}
	return all, nil
}

// Eq makes IS NULL of a key that is not valid.
func nullableInEq(db *sql.DB, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		query, args, err := sq.Select("name").From("dogs").Where(sq.Eq{"id": sql.NullInt64{Int64: id, Valid: id > 0}}).ToSql()
		if err != nil {
			return nil, err
		}
		var name string
		if err := db.QueryRow(query, args...).Scan(&name); err != nil { // refused: squirrel-step
			return nil, err
		}
		all = append(all, name)
	}
	return all, nil
}

// squirrel puts no parentheses around a text.
func orBesideKey(db *sql.DB, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		query, args, err := sq.Select("name").From("dogs").Where("id = ?", id).Where("age > 1 OR age < 0").ToSql()
		if err != nil {
			return nil, err
		}
		var name string
		if err := db.QueryRow(query, args...).Scan(&name); err != nil { // refused: sql-key-not-equated
			return nil, err
		}
		all = append(all, name)
	}
	return all, nil
}

func keyInLimit(db *sql.DB, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		query, args, err := sq.Select("name").From("dogs").Limit(uint64(id)).ToSql()
		if err != nil {
			return nil, err
		}
		var name string
		if err := db.QueryRow(query, args...).Scan(&name); err != nil { // refused: squirrel-no-key
			return nil, err
		}
		all = append(all, name)
	}
	return all, nil
}

func stepUnderCondition(db *sql.DB, ids []int64, young bool) (all []string, _ error) {
	for _, id := range ids {
		stmt := sq.Select("name").From("dogs").Where("id = ?", id)
		if young {
			stmt = stmt.Where("age < 2")
		}
		query, args, err := stmt.ToSql()
		if err != nil {
			return nil, err
		}
		var name string
		if err := db.QueryRow(query, args...).Scan(&name); err != nil { // refused: squirrel-chain-not-found
			return nil, err
		}
		all = append(all, name)
	}
	return all, nil
}
