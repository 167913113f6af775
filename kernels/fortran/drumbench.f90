! drumbench's neighbour searches for Fortran 2018, over the C API of drumbench.h. Boxes count from 1.
!
! A procedure that can fail takes `stat` and `errmsg`, as ALLOCATE does. Without `stat`, an error stops the program.
module drumbench
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: drumbench_search, drumbench_vacate, drumbench_vacant_radius

  integer, parameter, public :: drumbench_ok = 0, drumbench_invalid_argument = 1, drumbench_unknown_kernel = 2, &
                                drumbench_invalid_box = 3, drumbench_out_of_memory = 4, drumbench_failed = 5

  ! A handle: a copy refers to the same search. Destroy exactly one of them.
  type :: drumbench_search
    private
    type(c_ptr) :: handle = c_null_ptr
    integer :: dimension = 0
    integer :: payload_size = 0
  contains
    procedure :: create, destroy, step, step_spheres, pairs, began, ended, payloads, ended_payloads, shifts
  end type

  type, bind(c) :: c_options
    integer(c_size_t) :: size = 0, payload_bytes = 0, threads = 0
    real(c_double) :: skin = 0, margin = 0
  end type

  abstract interface
    type(c_ptr) function pair_reader(search, count) bind(c)
      import
      type(c_ptr), value :: search
      integer(c_size_t), intent(out) :: count
    end function

    type(c_ptr) function payload_reader(search) bind(c)
      import
      type(c_ptr), value :: search
    end function
  end interface

  procedure(pair_reader), bind(c, name='drumbench_pairs') :: c_pairs
  procedure(pair_reader), bind(c, name='drumbench_began') :: c_began
  procedure(pair_reader), bind(c, name='drumbench_ended') :: c_ended
  procedure(payload_reader), bind(c, name='drumbench_payloads') :: c_payloads
  procedure(payload_reader), bind(c, name='drumbench_ended_payloads') :: c_ended_payloads
  procedure(payload_reader), bind(c, name='drumbench_shifts') :: c_shifts

  interface
    integer(c_int) function c_create(kernel, dimension, options, search) bind(c, name='drumbench_create')
      import
      character(kind=c_char), intent(in) :: kernel(*)
      integer(c_int), value :: dimension
      type(c_options), intent(in) :: options
      type(c_ptr), intent(out) :: search
    end function

    subroutine c_destroy(search) bind(c, name='drumbench_destroy')
      import
      type(c_ptr), value :: search
    end subroutine

    integer(c_int) function c_step(search, boxes, count, edges, periodic) bind(c, name='drumbench_step_periodic')
      import
      type(c_ptr), value :: search
      real(c_double), intent(in) :: boxes(*), edges(*)
      integer(c_size_t), value :: count
      integer(c_int), intent(in) :: periodic(*)
    end function

    integer(c_int) function c_step_spheres(search, centres, centre_stride, radii, radius_stride, count, edges, periodic) &
      bind(c, name='drumbench_step_spheres_periodic')
      import
      type(c_ptr), value :: search, centres, radii
      integer(c_size_t), value :: centre_stride, radius_stride, count
      real(c_double), intent(in) :: edges(*)
      integer(c_int), intent(in) :: periodic(*)
    end function

    ! The radius that marks an empty slot.
    pure real(c_double) function drumbench_vacant_radius() bind(c, name='drumbench_vacant_radius')
      import
    end function

    integer(c_int) function c_vacate(box, dimension) bind(c, name='drumbench_vacate')
      import
      real(c_double), intent(out) :: box(*)
      integer(c_int), value :: dimension
    end function

    type(c_ptr) function c_last_error() bind(c, name='drumbench_last_error')
      import
    end function

    integer(c_size_t) function c_last_invalid_box() bind(c, name='drumbench_last_invalid_box')
      import
    end function

    integer(c_size_t) function c_strlen(text) bind(c, name='strlen')
      import
      type(c_ptr), value :: text
    end function
  end interface

  real(c_double), target :: no_payloads(0)

contains

  ! Each pair gets `payload_size` reals, which are zero when it begins. A search that exists is destroyed first.
  ! Boxes with a gap of up to `margin` are a pair too.
  subroutine create(search, kernel, dimension, payload_size, threads, skin, stat, errmsg, margin)
    class(drumbench_search), intent(inout) :: search
    character(*), intent(in) :: kernel
    integer, intent(in) :: dimension
    integer, intent(in), optional :: payload_size, threads
    real(c_double), intent(in), optional :: skin, margin
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_options) :: options
    integer(c_int) :: status

    call search%destroy()
    options%size = c_sizeof(options)
    if (present(payload_size)) options%payload_bytes = payload_size * c_sizeof(0.0_c_double)
    if (present(threads)) options%threads = threads
    if (present(skin)) options%skin = skin
    if (present(margin)) options%margin = margin
    status = c_create(trim(kernel) // c_null_char, int(dimension, c_int), options, search%handle)
    call report(status, stat, errmsg)
    if (status /= drumbench_ok) return
    search%dimension = dimension
    if (present(payload_size)) search%payload_size = payload_size
  end subroutine

  subroutine destroy(search)
    class(drumbench_search), intent(inout) :: search

    call c_destroy(search%handle)
    search%handle = c_null_ptr
    search%dimension = 0
    search%payload_size = 0
  end subroutine

  ! boxes(:, i) is box i: its minima and then its maxima, such as [xmin, ymin, xmax, ymax].
  ! cell(:, k) is edge k of this step's periodic cell. `periodic` says which edges are; by default all.
  subroutine step(search, boxes, stat, errmsg, cell, periodic)
    class(drumbench_search), intent(inout) :: search
    real(c_double), intent(in), contiguous :: boxes(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double), intent(in), contiguous, optional :: cell(:, :)
    logical, intent(in), optional :: periodic(:)
    real(c_double) :: edges(9)
    integer(c_int) :: flags(3)

    if (.not. can_step(search, cell, periodic, edges, flags, stat, errmsg)) return
    if (size(boxes, 1) /= 2 * search%dimension) then
      call fail(drumbench_invalid_argument, 'boxes must have the shape (2 * dimension, count)', stat, errmsg)
    else
      call report(c_step(search%handle, boxes, size(boxes, 2, c_size_t), edges, flags), stat, errmsg)
    end if
  end subroutine

  ! The pairs are the spheres that touch. centres(:, i) and radii(i) are sphere i, and the cell is as for step.
  ! Sections such as state(1:3, :) and state(4, :) are read in place.
  recursive subroutine step_spheres(search, centres, radii, stat, errmsg, cell, periodic)
    class(drumbench_search), intent(inout) :: search
    real(c_double), intent(in), target :: centres(:, :), radii(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double), intent(in), contiguous, optional :: cell(:, :)
    logical, intent(in), optional :: periodic(:)
    integer(c_size_t), parameter :: real_size = c_sizeof(0.0_c_double)
    real(c_double), allocatable :: packed_centres(:, :), packed_radii(:)
    real(c_double) :: edges(9)
    integer(c_int) :: flags(3)
    integer(c_size_t) :: count, axis_stride, centre_stride, radius_stride
    type(c_ptr) :: first_centre, first_radius

    if (.not. can_step(search, cell, periodic, edges, flags, stat, errmsg)) return
    count = size(radii, kind=c_size_t)
    if (size(centres, 1) /= search%dimension .or. size(centres, 2, c_size_t) /= count) then
      call fail(drumbench_invalid_argument, 'centres must have the shape (dimension, size(radii))', stat, errmsg)
      return
    end if

    first_centre = c_null_ptr
    first_radius = c_null_ptr
    axis_stride = real_size
    centre_stride = search%dimension * real_size
    radius_stride = real_size
    if (count > 0) then
      first_centre = c_loc(centres(1, 1))
      first_radius = c_loc(radii(1))
      if (search%dimension > 1) axis_stride = bytes_between(first_centre, c_loc(centres(2, 1)))
    end if
    if (count > 1) then
      centre_stride = bytes_between(first_centre, c_loc(centres(1, 2)))
      radius_stride = bytes_between(first_radius, c_loc(radii(2)))
    end if

    if (axis_stride == real_size .and. centre_stride >= search%dimension * real_size .and. radius_stride > 0) then
      call report(c_step_spheres(search%handle, first_centre, centre_stride, first_radius, radius_stride, count, &
                                 edges, flags), stat, errmsg)
    else
      allocate (packed_centres, source=centres)
      allocate (packed_radii, source=radii)
      call step_spheres(search, packed_centres, packed_radii, stat, errmsg, cell, periodic)
    end if
  end subroutine

  integer(c_size_t) function bytes_between(first, second)
    type(c_ptr), intent(in) :: first, second

    bytes_between = transfer(second, 0_c_intptr_t) - transfer(first, 0_c_intptr_t)
  end function

  ! Checks what both kinds of step share, and gives the cell as C takes it. Without a cell, no edge is periodic.
  logical function can_step(search, cell, periodic, edges, flags, stat, errmsg)
    class(drumbench_search), intent(in) :: search
    real(c_double), intent(in), optional :: cell(:, :)
    logical, intent(in), optional :: periodic(:)
    real(c_double), intent(out) :: edges(9)
    integer(c_int), intent(out) :: flags(3)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer :: flag_count

    edges = 0
    flags = 0
    flag_count = search%dimension
    if (present(periodic)) flag_count = size(periodic)
    can_step = .false.
    if (.not. c_associated(search%handle)) then
      call fail(drumbench_invalid_argument, 'the search has not been created', stat, errmsg)
    else if (.not. present(cell)) then
      can_step = .not. present(periodic)
      if (.not. can_step) call fail(drumbench_invalid_argument, 'periodic needs a cell', stat, errmsg)
    else if (any([shape(cell), flag_count] /= search%dimension)) then
      call fail(drumbench_invalid_argument, 'cell and periodic must have an edge per dimension', stat, errmsg)
    else
      edges(:size(cell)) = reshape(cell, [size(cell)])
      flags = 1
      if (present(periodic)) flags(:flag_count) = merge(1_c_int, 0_c_int, periodic)
      can_step = .true.
    end if
  end function

  ! Marks one box as an empty slot, which overlaps nothing.
  subroutine drumbench_vacate(box)
    real(c_double), intent(out) :: box(:)

    if (all(size(box) /= [2, 4, 6])) error stop 'drumbench: a box has 2, 4 or 6 bounds'
    call report(c_vacate(box, int(size(box) / 2, c_int)))
  end subroutine

  ! The pairs that overlap: list(1, k) < list(2, k).
  function pairs(search) result(list)
    class(drumbench_search), intent(in) :: search
    integer, allocatable :: list(:, :)

    call copy_pairs(search, c_pairs, list)
  end function

  ! The pairs that began in the last step. They are the last columns of pairs().
  function began(search) result(list)
    class(drumbench_search), intent(in) :: search
    integer, allocatable :: list(:, :)

    call copy_pairs(search, c_began, list)
  end function

  function ended(search) result(list)
    class(drumbench_search), intent(in) :: search
    integer, allocatable :: list(:, :)

    call copy_pairs(search, c_ended, list)
  end function

  ! Column k belongs to column k of pairs(). Point at it with =>, anew after every step.
  function payloads(search) result(view)
    class(drumbench_search), intent(in) :: search
    real(c_double), pointer :: view(:, :)

    view => payload_view(search, c_pairs, c_payloads(search%handle))
  end function

  ! Column k is the final payload of column k of ended().
  function ended_payloads(search) result(list)
    class(drumbench_search), intent(in) :: search
    real(c_double), allocatable :: list(:, :)

    allocate (list, source=payload_view(search, c_ended, c_ended_payloads(search%handle)))
  end function

  ! Column k is what to add to the second box of column k of pairs(), to get its nearest image that touches the first.
  function shifts(search) result(list)
    class(drumbench_search), intent(in) :: search
    real(c_double), allocatable :: list(:, :)
    real(c_double), pointer :: view(:, :)
    integer(c_size_t) :: count
    type(c_ptr) :: first

    first = c_pairs(search%handle, count)
    allocate (list(search%dimension, count))
    if (count == 0) return
    first = c_shifts(search%handle)
    if (.not. c_associated(first)) error stop 'drumbench: out of memory'
    call c_f_pointer(first, view, shape(list, c_size_t))
    list(:, :) = view
  end function

  subroutine copy_pairs(search, reader, list)
    class(drumbench_search), intent(in) :: search
    procedure(pair_reader) :: reader
    integer, allocatable, intent(out) :: list(:, :)
    integer(c_int32_t), pointer :: from_zero(:, :)
    integer(c_size_t) :: count
    type(c_ptr) :: first

    first = reader(search%handle, count)
    allocate (list(2, count))
    if (count == 0) return
    call c_f_pointer(first, from_zero, [2_c_size_t, count])
    list(:, :) = from_zero + 1
  end subroutine

  function payload_view(search, owners, first) result(view)
    class(drumbench_search), intent(in) :: search
    procedure(pair_reader) :: owners
    type(c_ptr), intent(in) :: first
    real(c_double), pointer :: view(:, :)
    integer(c_size_t) :: count
    type(c_ptr) :: first_owner

    first_owner = owners(search%handle, count)
    if (count == 0 .or. search%payload_size == 0) then
      view(1:search%payload_size, 1:count) => no_payloads
    else
      call c_f_pointer(first, view, [int(search%payload_size, c_size_t), count])
    end if
  end function

  subroutine report(status, stat, errmsg)
    integer(c_int), intent(in) :: status
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    character(:), allocatable :: cause
    character(20) :: box

    if (present(stat)) stat = status
    if (status == drumbench_ok) return
    call read_last_error(cause)
    if (status == drumbench_invalid_box) then
      write (box, '(i0)') c_last_invalid_box() + 1
      cause = cause(:index(cause, ' ')) // trim(box) // cause(index(cause, ':'):)
    end if
    call fail(int(status), cause, stat, errmsg)
  end subroutine

  subroutine fail(status, cause, stat, errmsg)
    integer, intent(in) :: status
    character(*), intent(in) :: cause
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (.not. present(stat)) error stop 'drumbench: ' // cause
    stat = status
    if (present(errmsg)) errmsg = cause
  end subroutine

  subroutine read_last_error(text)
    character(:), allocatable, intent(out) :: text
    character(kind=c_char), pointer :: letters(:)

    call c_f_pointer(c_last_error(), letters, [c_strlen(c_last_error())])
    allocate (character(size(letters)) :: text)
    text = transfer(letters, text)
  end subroutine

end module
