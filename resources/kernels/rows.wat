;; Reads lines of nothing but numbers from their bytes. text/scan-rows.ts lays out the memory.
;; After a change, `npm test -- -u test/tuned` assembles it into rows.json.
(module
  ;; The number between two addresses, or NaN. For exponents, and more digits than are exact.
  (import "host" "number" (func $number (param i32 i32) (result f64)))
  (memory (export "memory") 1)

  ;; Stores row after row from $out on, until there are $most, $end is reached or a line is anything
  ;; else. Gives how many, and where the next line starts. The byte before $end is a line feed.
  (func (export "scan")
    (param $next i32) (param $end i32) (param $out i32) (param $most i32)
    (param $width i32) (param $delimiter i32) (param $mark i32) (result i32 i32)
    (local $rows i32) (local $left i32) (local $empty i32) (local $at i32) (local $code i32)
    (local $minus i32) (local $first i32) (local $decimals i32) (local $digits i64) (local $value f64)
    (block $stop (loop $row
      (br_if $stop (i32.or (i32.eq (local.get $rows) (local.get $most)) (i32.ge_u (local.get $next) (local.get $end))))
      (local.set $at (local.get $next))
      (local.set $left (local.get $width))
      (local.set $empty (i32.const 0))

      (loop $cell
        (if (i32.eq (i32.load8_u (local.get $at)) (i32.const 0x20 (;space;)))
          (then (local.set $at (i32.add (local.get $at) (i32.const 1)))))
        (local.set $minus (i32.eq (i32.load8_u (local.get $at)) (i32.const 0x2d (;-;))))
        (local.set $first (local.tee $at (i32.add (local.get $at) (local.get $minus))))
        (local.set $digits (i64.const 0))
        (local.set $decimals (i32.const 0))
        (loop $whole
          (if (i32.lt_u (local.tee $code (i32.sub (i32.load8_u (local.get $at)) (i32.const 0x30))) (i32.const 10)) (then
            (local.set $digits (i64.add (i64.mul (local.get $digits) (i64.const 10)) (i64.extend_i32_u (local.get $code))))
            (local.set $at (i32.add (local.get $at) (i32.const 1)))
            (br $whole))))
        (if (i32.eq (i32.load8_u (local.get $at)) (local.get $mark)) (then
          (local.set $decimals (local.tee $at (i32.add (local.get $at) (i32.const 1))))
          (loop $fraction
            (if (i32.lt_u (local.tee $code (i32.sub (i32.load8_u (local.get $at)) (i32.const 0x30))) (i32.const 10)) (then
              (local.set $digits (i64.add (i64.mul (local.get $digits) (i64.const 10)) (i64.extend_i32_u (local.get $code))))
              (local.set $at (i32.add (local.get $at) (i32.const 1)))
              (br $fraction))))
          (br_if $stop (i32.eqz (local.tee $decimals (i32.sub (local.get $at) (local.get $decimals)))))))
        (local.set $code (i32.load8_u (local.get $at)))

        (block $read
          (if (i32.eq (local.get $at) (local.get $first)) (then
            (br_if $stop (i32.or (local.get $minus) (i32.eq (local.get $delimiter) (i32.const 0x20))))
            (br_if $stop (i32.eq (local.tee $empty (i32.add (local.get $empty) (i32.const 1))) (local.get $width)))
            (local.set $value (f64.const nan))
            (br $read)))
          ;; Up to 15 digits and their power of ten are exact, so one division rounds correctly.
          (if (i32.and
                (i32.le_u (i32.sub (local.get $at) (local.get $first)) (i32.const 15))
                (i32.ne (i32.or (local.get $code) (i32.const 0x20)) (i32.const 0x65 (;e;)))) (then
            (local.set $value (f64.div (f64.convert_i64_s (local.get $digits)) (f64.load (i32.shl (local.get $decimals) (i32.const 3)))))
            (br $read)))
          (loop $exponent
            (if (i32.or
                  (i32.or (i32.eq (local.get $code) (i32.const 0x2b (;+;))) (i32.eq (local.get $code) (i32.const 0x2d)))
                  (i32.or
                    (i32.eq (i32.or (local.get $code) (i32.const 0x20)) (i32.const 0x65))
                    (i32.lt_u (i32.sub (local.get $code) (i32.const 0x30)) (i32.const 10)))) (then
              (local.set $code (i32.load8_u (local.tee $at (i32.add (local.get $at) (i32.const 1)))))
              (br $exponent))))
          (local.set $value (call $number (local.get $first) (local.get $at)))
          (br_if $stop (f64.ne (local.get $value) (local.get $value))))

        ;; The sign bit is set without a branch, which noise would mispredict half of the time.
        (i64.store (local.get $out)
          (i64.or (i64.reinterpret_f64 (local.get $value)) (i64.shl (i64.extend_i32_u (local.get $minus)) (i64.const 63))))
        (local.set $out (i32.add (local.get $out) (i32.const 8)))
        (local.set $left (i32.sub (local.get $left) (i32.const 1)))
        (if (i32.eq (local.get $code) (local.get $delimiter)) (then
          (local.set $at (i32.add (local.get $at) (i32.const 1)))
          (br_if $cell (local.get $left)))))

      (br_if $stop (local.get $left))
      (local.set $at (i32.add (local.get $at) (i32.eq (i32.load8_u (local.get $at)) (i32.const 0x0d (;CR;)))))
      (br_if $stop (i32.ne (i32.load8_u (local.get $at)) (i32.const 0x0a (;LF;))))
      (local.set $next (i32.add (local.get $at) (i32.const 1)))
      (local.set $rows (i32.add (local.get $rows) (i32.const 1)))
      (br $row)))
    (local.get $rows) (local.get $next)))
