! What the example leaves out of the Fortran module: errors, vacant slots, and searches without pairs or payloads.
program module_test
  use, intrinsic :: iso_c_binding, only: c_double
  use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_quiet_nan
  use drumbench
  implicit none

  type(drumbench_search) :: search
  real(c_double) :: boxes(2, 3) = reshape([0, 1, 1, 2, 2, 3], [2, 3])
  real(c_double), pointer :: payloads(:, :)
  real(c_double) :: discs(3, 3)
  character(200) :: message
  integer :: stat

  call search%step(boxes, stat, message)
  call expect_error(drumbench_invalid_argument, 'not been created')
  call expect(size(search%pairs()) == 0, 'no search has pairs')
  call search%create('slow', 1, stat=stat, errmsg=message)
  call expect_error(drumbench_unknown_kernel, "'slow'")
  call search%create('fast', 4, stat=stat, errmsg=message)
  call expect_error(drumbench_invalid_argument, '1, 2 or 3')
  call search%create('fast', 1, payload_size=-1, stat=stat, errmsg=message)
  call expect_error(drumbench_invalid_argument, 'payload')
  call search%create('fast', 1, threads=-1, stat=stat, errmsg=message)
  call expect_error(drumbench_invalid_argument, 'threads')

  call search%create('sweep   ', 1)
  call search%step(boxes)
  call expect(all(shape(search%payloads()) == [0, 2]), 'payloads that were not asked for')

  call search%create('verlet', 1, payload_size=2, threads=2, skin=0.5_c_double)
  call search%step(boxes)
  call expect(all(search%began() == reshape([1, 2, 2, 3], [2, 2])), 'wrong pairs began')
  payloads => search%payloads()
  payloads = reshape([10, 11, 20, 21], [2, 2])

  call search%step(transpose(boxes), stat, message)
  call expect_error(drumbench_invalid_argument, 'shape')
  boxes(2, 1) = ieee_value(0.0_c_double, ieee_quiet_nan)
  call search%step(boxes, stat, message)
  call expect_error(drumbench_invalid_box, 'box 1: a NaN in x')

  call drumbench_vacate(boxes(:, 1))
  call search%step(boxes, stat)
  call expect(stat == drumbench_ok .and. all([search%ended()] == [1, 2]), 'a vacant box kept its pair')
  call expect(all(nint([search%payloads(), search%ended_payloads()]) == [20, 21, 10, 11]), 'wrong payloads')

  call search%step(boxes(:, 1:0))
  call expect(all(shape(search%payloads()) == [2, 0]), 'payloads without pairs')

  call search%create('fast', 1, margin=0.5_c_double)
  boxes = reshape([0, 1, 4, 5, 8, 9], [2, 3])
  call search%step(boxes, cell=reshape([9.5_c_double], [1, 1]))
  call expect(all([search%pairs()] == [1, 3]) .and. all(nint(2 * [search%shifts()]) == [-19]), 'wrong periodic pair')
  call search%step(boxes, stat, message, cell=reshape([0.0_c_double], [1, 1]))
  call expect_error(drumbench_invalid_argument, 'no length')
  call search%step(boxes, cell=reshape([9.5_c_double], [1, 1]), periodic=[.false.])
  call expect(all([search%ended()] == [1, 3]), 'an open edge kept its pair')

  ! Rows of x, y and the radius. The third disc's box overlaps the first's, but the discs do not touch.
  discs = reshape([0, 0, 2,  4, 0, 2,  -3, 3, 2], [3, 3])
  call search%create('fast', 2, payload_size=1)
  call search%step_spheres(discs(1:2, :), discs(3, :))
  call expect_pairs([1, 2], 'wrong spheres touch')
  payloads => search%payloads()
  payloads = 7
  call search%step_spheres(discs(2:1:-1, :), discs(3, :))
  call expect_pairs([1, 2], 'mirrored spheres differ')
  call search%step_spheres(discs(1:2, :), [2, 2, -1] * 1.0_c_double, stat, message)
  call expect_error(drumbench_invalid_box, ' 3:')
  call search%step_spheres(discs, discs(3, :), stat, message)
  call expect_error(drumbench_invalid_argument, 'shape')
  call search%step_spheres(discs(1:2, :), discs(3, :), cell=reshape([9, 0, 0, 1] * 1.0_c_double, [2, 2]), &
                           periodic=[.true., .false.])
  call expect_pairs([1, 2, 2, 3], 'wrong spheres touch in a cell')
  call expect(all(nint([search%shifts(), search%payloads()]) == [0, 0, 9, 0, 7, 0]), 'wrong shifts or payloads')
  call search%step_spheres(discs(1:2, 3:1:-1), discs(3, 3:1:-1))
  call expect_pairs([2, 3], 'reversed spheres differ')
  discs(3, 1) = drumbench_vacant_radius()
  call search%step_spheres(discs(1:2, :), discs(3, :))
  call expect(size(search%pairs()) == 0, 'a vacant sphere has a pair')
  call search%step_spheres(discs(1:2, 1:0), discs(3, 1:0))

  call search%destroy()
  call search%destroy()
  print '(a)', 'passed'
  call search%step(boxes)

contains

  subroutine expect(holds, complaint)
    logical, intent(in) :: holds
    character(*), intent(in) :: complaint

    if (.not. holds) error stop complaint
  end subroutine

  subroutine expect_pairs(slots, complaint)
    integer, intent(in) :: slots(:)
    character(*), intent(in) :: complaint

    call expect(size(search%pairs()) == size(slots), complaint)
    call expect(all([search%pairs()] == slots), complaint)
  end subroutine

  subroutine expect_error(code, words)
    integer, intent(in) :: code
    character(*), intent(in) :: words

    call expect(stat == code .and. index(message, words) > 0, 'expected ' // words // ', got ' // trim(message))
  end subroutine

end program
