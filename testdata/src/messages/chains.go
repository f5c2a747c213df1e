package messages

func record(cause any) { db.Exec("INSERT INTO faults (cause) VALUES (?)", cause) }

func age(id int64) (years int) {
	defer func() {
		if cause := recover(); cause != nil {
			record(cause)
		}
	}()
	db.QueryRow("SELECT age FROM dogs WHERE id = ?", id).Scan(&years)
	return years
}

func toys(id int64) (n int) {
	db.QueryRow("SELECT COUNT(*) FROM toys WHERE dog_id = ?", id).Scan(&n)
	return n
}

func card(d *Dog) (string, int, int) { return ownerOf(d), toys(d.ID), age(d.ID) }

func badge(d *Dog) int {
	if d.Kind > 3 {
		toys(d.ID)
	}
	return age(d.ID)
}

func check(id int64) {
	if err := db.QueryRow("SELECT 1 FROM dogs WHERE id = ?", id).Err(); err != nil {
		record(err)
	}
}

func ensure(d *Dog) {
	if d.Kind > 3 {
		if toys(d.ID) == 0 {
			record(d.ID)
		}
	}
}

func Chains(dogs []*Dog) {
	for _, d := range dogs {
		age(d.ID)   // want `^loopquery: age runs one query via age → sql.DB.QueryRow$`
		card(d)     // want `runs 3 queries .*the first keyed on d.OwnerID$ via ownerOf.*; card → toys.*; card → age`
		badge(d)    // want `runs up to 2 queries via badge → age.*; badge → toys`
		ensure(d)   // want `^loopwrite via ensure → toys.*; ensure → record`
		check(d.ID) // want `^loopwrite: check runs up to 2 reads and writes via QueryRow; check → record`
	}
}

func forgetToys(owner int64) {
	rows, _ := db.Query("SELECT id FROM dogs WHERE owner_id = ?", owner)
	for rows.Next() {
		var id int64
		rows.Scan(&id)
		db.Exec("DELETE FROM toys WHERE dog_id = ?", id) // want `loopwrite`
	}
}

func onlyLoops(ids []int64) {
	for _, id := range ids {
		db.Exec("DELETE FROM toys WHERE dog_id = ?", id) // want `loopwrite`
	}
}

func WritesInLoops(owners []int64, litters map[int64][]int64) {
	for _, id := range owners {
		forgetToys(id) // want `^loopwrite: forgetToys runs reads and writes`
		forgetToys(1)  // want `^loopwrite`
		onlyLoops(litters[id])
	}
}
