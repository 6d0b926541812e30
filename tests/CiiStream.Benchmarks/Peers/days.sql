-- What an analyst would write: each day's totals, its CII, and that of the year so far.
WITH steps AS (
    SELECT parse_filename(filename, true) AS ship, CAST(time - INTERVAL 1 SECOND AS DATE) AS day,
        (main - lag(main) OVER log) * 0.991e-3 AS hfo, (generators - lag(generators) OVER log) * 0.86e-3 AS mgo,
        speed * epoch(time - lag(time) OVER log) / 3600 AS miles
    FROM read_csv($logs, filename = true, types = {'time': 'TIMESTAMP', 'speed': 'DOUBLE'})
    WINDOW log AS (PARTITION BY filename ORDER BY time)
), days AS (
    SELECT ship, day, sum(hfo + mgo) AS fuel_t, sum(3.114 * hfo + 3.206 * mgo) AS co2_t, sum(miles) AS distance_nm
    FROM steps WHERE miles IS NOT NULL GROUP BY ship, day
)
SELECT *, co2_t * 1e6 / 110000 / nullif(distance_nm, 0) AS cii,
    sum(co2_t) OVER so_far * 1e6 / 110000 / nullif(sum(distance_nm) OVER so_far, 0) AS ytd_cii
FROM days WINDOW so_far AS (PARTITION BY ship, year(day) ORDER BY day) ORDER BY ship, day
