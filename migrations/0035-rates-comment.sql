comment on table reporting.exchange_rates is 'One row per currency and day from which a rate applies. `tubewell rates load rates.csv --to USD` loads them.';
