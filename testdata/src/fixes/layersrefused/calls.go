package layersrefused

func callPlain(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.plain(d.OwnerID) // refused: none
		if err == nil {
			use(o)
		}
	}
}

func callWithLabel(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.withLabel(d.OwnerID) // refused: bykeys-label
		if err == nil {
			use(o)
		}
	}
}

func callWithDeferredResult(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.withDeferredResult(d.OwnerID) // refused: bykeys-deferred-sets-results
		if err == nil {
			use(o)
		}
	}
}

func callOnlyIfPositive(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.onlyIfPositive(d.OwnerID) // refused: bykeys-query-is-conditional
		if err == nil {
			use(o)
		}
	}
}

func callDroppingError(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.droppingError(d.OwnerID) // refused: bykeys-outcome-not-assigned
		if err == nil {
			use(o)
		}
	}
}

func callKeepingErrorOutside(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.keepingErrorOutside(d.OwnerID) // refused: bykeys-result-leaves-function
		if err == nil {
			use(o)
		}
	}
}

func callIntoOwnField(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.intoOwnField(d.OwnerID) // refused: bykeys-destination-from-outside
		if err == nil {
			use(o)
		}
	}
}

func callIntoPart(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.intoPart(d.OwnerID) // refused: bykeys-destination-is-part
		if err == nil {
			use(o)
		}
	}
}

func callIntoFilledRow(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.intoFilledRow(d.OwnerID) // refused: bykeys-destination-not-blank
		if err == nil {
			use(o)
		}
	}
}

func callTwoTotals(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.twoTotals(d.OwnerID) // refused: bykeys-total-not-one-value
		if err == nil {
			use(o)
		}
	}
}

func callWorkUnderCursor(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.workUnderCursor(d.OwnerID) // refused: bykeys-statement-within-query
		if err == nil {
			use(o)
		}
	}
}

func callLoggingEachRow(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.loggingEachRow(d.OwnerID) // refused: bykeys-row-has-effects
		if err == nil {
			use(o)
		}
	}
}

func callUnlessSwitchedOff(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.unlessSwitchedOff(d.OwnerID) // refused: bykeys-head-answers
		if err == nil {
			use(o)
		}
	}
}

func callAfterOtherQuery(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.afterOtherQuery(d.OwnerID) // refused: bykeys-head-queries
		if err == nil {
			use(o)
		}
	}
}

func callCounted(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.counted(d.OwnerID) // refused: bykeys-head-has-effects
		if err == nil {
			use(o)
		}
	}
}

func callInLiteral(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.inLiteral(d.OwnerID) // refused: bykeys-no-query
		if err == nil {
			use(o)
		}
	}
}

func callExceptRoot(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.exceptRoot(d.OwnerID) // refused: bykeys-key-check-answers
		if err == nil {
			use(o)
		}
	}
}

func callLoggingKey(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.loggingKey(d.OwnerID) // refused: bykeys-key-check-has-effects
		if err == nil {
			use(o)
		}
	}
}

func callCheckingByQuery(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.checkingByQuery(d.OwnerID) // refused: bykeys-key-check-queries
		if err == nil {
			use(o)
		}
	}
}

func callWithDerivedName(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.withDerivedName(d.OwnerID) // refused: bykeys-key-check-sets-variable
		if err == nil {
			use(o)
		}
	}
}

func callLimitRaisedLater(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.limitRaisedLater(d.OwnerID) // refused: bykeys-head-follows-key-check
		if err == nil {
			use(o)
		}
	}
}

func callKeepingFirstKey(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.keepingFirstKey(d.OwnerID) // refused: bykeys-tail-needs-first-key
		if err == nil {
			use(o)
		}
	}
}

func callCheckingField(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.checkingField(params{ID: d.OwnerID}) // refused: bykeys-field-used-otherwise
		if err == nil {
			use(o)
		}
	}
}

func callByAddress(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.byAddress(d.OwnerID) // refused: bykeys-key-is-pointer
		if err == nil {
			use(o)
		}
	}
}

func callEndless(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.endless(d.OwnerID) // refused: bykeys-tail-not-understood
		if err == nil {
			use(o)
		}
	}
}

func callFoundIfNamed(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, _, err := s.foundIfNamed(d.OwnerID) // refused: bykeys-found-depends-on-row
		if err == nil {
			use(o)
		}
	}
}

func callSwallowingErrors(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.swallowingErrors(d.OwnerID) // refused: bykeys-error-not-returned
		if err == nil {
			use(o)
		}
	}
}

func callSwallowingSome(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.swallowingSome(d.OwnerID) // refused: bykeys-some-errors-not-returned
		if err == nil {
			use(o)
		}
	}
}

func callMissSetElsewhere(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.missSetElsewhere(d.OwnerID) // refused: bykeys-miss-not-understood
		if err == nil {
			use(o)
		}
	}
}

func callMissByMode(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.missByMode(d.OwnerID) // refused: bykeys-miss-depends-on-more
		if err == nil {
			use(o)
		}
	}
}

func callMissWithDefault(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.missWithDefault(d.OwnerID) // refused: bykeys-miss-has-default
		if err == nil {
			use(o)
		}
	}
}

func callMissLogged(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.missLogged(d.OwnerID) // refused: bykeys-miss-has-effects
		if err == nil {
			use(o)
		}
	}
}

func callNumbering(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.numbering("dear", d.OwnerID) // refused: bykeys-tail-sets-shared-variable
		if err == nil {
			use(o)
		}
	}
}

func callDeferringLate(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.deferringLate(d.OwnerID) // refused: bykeys-tail-defers
		if err == nil {
			use(o)
		}
	}
}

func callLoggingRow(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.loggingRow(d.OwnerID) // refused: bykeys-tail-has-effects
		if err == nil {
			use(o)
		}
	}
}

func callWithSecondQuery(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.withSecondQuery(d.OwnerID) // refused: bykeys-second-query
		if err == nil {
			use(o)
		}
	}
}

func callCountingRows(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.countingRows(d.OwnerID) // refused: bykeys-tail-uses-holder
		if err == nil {
			use(o)
		}
	}
}

func callPanicking(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.panicking(int(d.OwnerID)) // refused: bykeys-query-gives-no-error
		if err == nil {
			use(o)
		}
	}
}

func callBothWays(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, _, err := s.bothWays(d.OwnerID) // refused: bykeys-results
		if err == nil {
			use(o)
		}
	}
}

func callByWeight(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.byWeight(float64(d.OwnerID)) // refused: bykeys-key-type
		if err == nil {
			use(o)
		}
	}
}

func callWithOptions(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.withOptions(d.OwnerID) // refused: bykeys-variadic
		if err == nil {
			use(o)
		}
	}
}

func callTaken(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.taken(d.OwnerID) // refused: bykeys-name-taken
		if err == nil {
			use(o)
		}
	}
}

func callTested(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.tested(d.OwnerID) // refused: bykeys-name-in-use
		if err == nil {
			use(o)
		}
	}
}

func callAnyNumber(s owners, dogs []Dog) {
	for _, d := range dogs {
		o, err := s.anyNumber(d.Chip) // refused: bykeys-key-converted
		if err == nil {
			use(o)
		}
	}
}
