package main

import "context"

var _ = register(
	testCase{name: "constants and a transaction", run: constants, batches: 1, counts: [2]int{7, 2}},
	testCase{name: "raw string, join and numbered parameters", run: rawString, dialects: "sqlite postgres", batches: 1, counts: [2]int{7, 2}},
	testCase{name: "variable and a connection", run: textInVariable, batches: 1, counts: [2]int{7, 2}},
)

const (
	ownerColumns = "name, nick, photo"
	ownerByID    = " FROM owners WHERE id = ?"
)

func constants(ctx context.Context, e *env) (any, error) {
	tx, err := e.db.BeginTx(ctx, nil)
	if err != nil {
		return nil, err
	}
	defer tx.Rollback()
	ids := ownerIDsOf(e.dogs)
	var owners []Owner
	for _, id := range ids {
		var o Owner
		if err := tx.QueryRow("SELECT "+ownerColumns+ownerByID, id).Scan(&o.Name, &o.Nick, &o.Photo); err != nil {
			return owners, err
		}
		owners = append(owners, o)
	}
	return scribble(owners), nil
}

// scribble shows whether owners share memory.
func scribble(owners []Owner) []Owner {
	for _, o := range owners {
		if o.Nick != nil {
			*o.Nick += "!"
		}
		if len(o.Photo) > 0 {
			o.Photo[0]++
		}
	}
	return owners
}

func rawString(ctx context.Context, e *env) (any, error) {
	var lines []string
	except, lowest := "nobody", 0
	for _, d := range e.dogs {
		if d.OwnerID.Valid {
			var line string
			err := e.db.QueryRowContext(ctx,
				// The join drops a dog whose owner is gone.
				`SELECT o.name || '?' AS line
				   FROM dogs AS d JOIN owners o ON o.id = d.owner_id -- one row
				  WHERE $1 = d.id AND o.name <> $2 AND (o.id > $3 OR o.id < $3)`,
				d.ID, except, lowest,
			).Scan(&line)
			if err != nil {
				return lines, err
			}
			lines = append(lines, line)
		}
	}
	return lines, nil
}

func textInVariable(ctx context.Context, e *env) (any, error) {
	conn, err := e.db.Conn(ctx)
	if err != nil {
		return nil, err
	}
	defer conn.Close()
	ids, names := ownerIDsOf(e.dogs), []string{}
	query := "SELECT `name` FROM `owners` WHERE `id`=? AND id BETWEEN ? AND ?;"
	for i := range ids {
		var name string
		if err := conn.QueryRowContext(ctx, query, ids[i], 0, 100000).Scan(&name); err != nil {
			return names, err
		}
		names = append(names, name)
	}
	return names, nil
}
