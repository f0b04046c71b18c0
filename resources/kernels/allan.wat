;; The inner loop of the overlapping Allan variance, two doubles at a time.
;; After a change, `npm test -- -u test/tuned` assembles it into allan.json.
(module
  (memory (export "memory") 1)

  ;; The sum of (θ[k+2m] − 2θ[k+m] + θ[k])² from $at up to $end, which are a multiple of eight
  ;; doubles apart. All three arguments are in bytes.
  (func (export "squares") (param $at i32) (param $end i32) (param $lag i32) (result f64)
    (local $middle i32) (local $last i32) (local $centre v128) (local $step v128)
    ;; Four sums, so that one addition need not wait for another.
    (local $a v128) (local $b v128) (local $c v128) (local $d v128)
    (loop $next
      (local.set $middle (i32.add (local.get $at) (local.get $lag)))
      (local.set $last (i32.add (local.get $middle) (local.get $lag)))

      (local.set $centre (v128.load offset=0 (local.get $middle)))
      (local.set $step (f64x2.sub (v128.load offset=0 (local.get $last)) (local.get $centre)))
      (local.set $step (f64x2.sub (local.get $step) (f64x2.sub (local.get $centre) (v128.load offset=0 (local.get $at)))))
      (local.set $a (f64x2.add (local.get $a) (f64x2.mul (local.get $step) (local.get $step))))

      (local.set $centre (v128.load offset=16 (local.get $middle)))
      (local.set $step (f64x2.sub (v128.load offset=16 (local.get $last)) (local.get $centre)))
      (local.set $step (f64x2.sub (local.get $step) (f64x2.sub (local.get $centre) (v128.load offset=16 (local.get $at)))))
      (local.set $b (f64x2.add (local.get $b) (f64x2.mul (local.get $step) (local.get $step))))

      (local.set $centre (v128.load offset=32 (local.get $middle)))
      (local.set $step (f64x2.sub (v128.load offset=32 (local.get $last)) (local.get $centre)))
      (local.set $step (f64x2.sub (local.get $step) (f64x2.sub (local.get $centre) (v128.load offset=32 (local.get $at)))))
      (local.set $c (f64x2.add (local.get $c) (f64x2.mul (local.get $step) (local.get $step))))

      (local.set $centre (v128.load offset=48 (local.get $middle)))
      (local.set $step (f64x2.sub (v128.load offset=48 (local.get $last)) (local.get $centre)))
      (local.set $step (f64x2.sub (local.get $step) (f64x2.sub (local.get $centre) (v128.load offset=48 (local.get $at)))))
      (local.set $d (f64x2.add (local.get $d) (f64x2.mul (local.get $step) (local.get $step))))

      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 64))) (local.get $end))))
    (local.set $a (f64x2.add (f64x2.add (local.get $a) (local.get $b)) (f64x2.add (local.get $c) (local.get $d))))
    (f64.add (f64x2.extract_lane 0 (local.get $a)) (f64x2.extract_lane 1 (local.get $a)))))
