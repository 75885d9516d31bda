# Writes kinds_*.rds, factor_control.rds and labelled.dta, with made-up values. Needs bit64, data.table, haven and tibble.
plain <- data.frame(
  text = c("Ação \"x\"\\?\n", NA, iconv("Poá", "UTF-8", "latin1"), ""),
  whole = c(1L, NA, -3L, 2147483647L),
  real = c(0.1, NA, -Inf, 1e-300),
  truth = c(TRUE, NA, FALSE, TRUE),
  level = factor(c("b", NA, "a", "b")),
  sequence = 1:4,
  deferred = as.character(c(10L, NA, 30L, 40L)),
  sorted = sort(c(4.5, 2, 3, 1))
)
saveRDS(plain, "kinds_plain.rds")

x <- tibble::as_tibble(plain)
x$day <- as.Date(c("2015-02-01", NA, "1969-12-31", "2019-12-03"))
x$idate <- data.table::as.IDate(x$day)
clock <- c("2009-12-31 22:30", NA, "2015-06-01 00:10", "2019-12-03 23:59")
x$zoned <- as.POSIXct(clock, tz = "America/Manaus")
x$unzoned <- structure(as.POSIXct(clock, tz = "America/Sao_Paulo"), tzone = "")
x$midnight <- structure(as.POSIXct(x$day), tzone = NULL)
x$fields <- as.POSIXlt(clock, tz = "America/Sao_Paulo")
x$weeks <- as.difftime(c(1, NA, 0.5, 2), units = "weeks")
x$long <- bit64::as.integer64(c("9007199254740993", NA, "-1", "1234567820128260050"))
x$coded <- haven::labelled(c(1, NA, 2, 7), c(Itu = 1, "Poá" = 2))
x$spss <- haven::labelled_spss(c(1, 99, 2, 2), c(Refused = 99), na_values = 99)
x$matrix <- matrix(1:8, 4)
x$packed <- data.frame(a = 1:4, b = letters[1:4])
x$words <- list(c("a", "b"), NULL, "c", NA)
x$nested <- list(
  tibble::tibble(role = factor(c("Réu", "Autor")), on = as.Date(c("2015-02-01", NA))),
  NULL, list(list(role = "Réu", on = "2016-03-04")), tibble::tibble()
)
# What is not data must be passed over.
attr(x, "code") <- list(
  compiler::cmpfun(function(n) { for (i in 1:n) n <- n + sum(i, n); n }), y ~ x, sum, asNamespace("stats"),
  list2env(list(a = 1)), as.raw(1:3), 1i, expression(a + b), data.table::data.table(a = 1)
)
attr(x, "after") <- "the end"
saveRDS(x, "kinds_gzip.rds")
saveRDS(x, "kinds_bzip2_v2.rds", compress = "bzip2", version = 2)
saveRDS(x, "kinds_xz.rds", compress = "xz")
saveRDS(x, "kinds_ascii.rds", ascii = TRUE, compress = TRUE)
writeBin(memCompress(serialize(x, NULL, xdr = FALSE), "xz"), "kinds_native.rds")

haven::write_dta(tibble::tibble(
  judge = haven::labelled(c(1, 2, 3, haven::tagged_na("a"), 9), c(Zarpa = 1, Zarpa = 2, Prunes = 3, Refused = haven::tagged_na("a"))),
  note = c(strrep("long ", 500), "b", "c", "d", "e"),
  day = as.Date("2015-02-01") + 0:4
), "labelled.dta")

# A factor whose levels look like numbers.
set.seed(1)
z <- round(runif(150), 2)
saveRDS(
  data.frame(y = pmin(ceiling(rexp(150, 1 / 400)), 500), c = 500, d = runif(150) < z, z = z, kind = factor(c(3, 1, 20))),
  "factor_control.rds"
)
