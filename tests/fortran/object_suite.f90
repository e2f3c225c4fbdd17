! The calls that take any object.
module object_suite
  use, intrinsic :: iso_fortran_env, only: int16, int32, int64, real32, real128
  use checks
  use weft
  implicit none
  private
  public :: test_objects

contains

  subroutine test_objects()
    type(weft_tree) :: tree

    call weft_tree_create(context, tree)
    call numbers_of_any_kind_are_set_and_read(tree)
    call numbers_that_do_not_fit_are_refused(tree)
    call strings_are_padded_with_blanks(tree)
    call stat_may_be_any_integer_or_passed_on_absent(tree)
    call weft_destroy(tree)
    call null_and_stale_handles_are_errors()
    call the_context_counts_from_one_and_knows_the_version()
  end subroutine test_objects

  subroutine numbers_of_any_kind_are_set_and_read(tree)
    type(weft_tree), intent(in) :: tree
    real(real32) :: single
    real(dp) :: double
    real(real128) :: quadruple
    integer(int64) :: wide

    call weft_set(tree, "theta", 0.25_real32)
    call weft_get(tree, "theta", quadruple)
    call check(same(real(quadruple, dp), 0.25_dp), "a single is read as a quadruple")
    call weft_set(tree, "theta", 0.75_real128)
    call weft_get(tree, "theta", single)
    call check(same(real(single, dp), 0.75_dp), "a quadruple is read as a single")
    call weft_set_real(tree, "theta", 0.1_dp)
    call weft_get_real(tree, "theta", double)
    call check(same(double, 0.1_dp), "a double keeps every bit")
    call weft_set(tree, "softening", 2_int64**40)
    call weft_get(tree, "softening", double)
    call check(same(double, 2.0_dp**40), "a wide integer serves for a real")
    call weft_set_int(context, "threads", 2_int32)
    call weft_get(context, "threads", wide)
    call check(wide == 2, "a narrow integer is read as a wide one")
    call weft_set(context, "threads", 1)
    single = -1
    call weft_measure(tree, "seconds_distribute", single)
    call check(same(real(single, dp), 0.0_dp), "a new tree has spent no time")
  end subroutine numbers_of_any_kind_are_set_and_read

  subroutine numbers_that_do_not_fit_are_refused(tree)
    type(weft_tree), intent(in) :: tree
    real(real32) :: single
    integer(selected_int_kind(2)) :: byte
    integer :: stat

    call weft_set(tree, "softening", 1e400_real128, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, 'weft_set_real: the value for "softening" must')
    call weft_set(tree, "softening", 1e100_dp)
    single = 7
    call weft_get(tree, "softening", single, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "weft_get_real: the variable cannot hold")
    call check(same(real(single, dp), 7.0_dp), "a failed get leaves the variable")
    call weft_set(context, "threads", 300)
    call weft_get_int(context, "threads", byte, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, 'weft_get_int: "threads" is 300, which')
    call weft_set(context, "threads", 1)
  end subroutine numbers_that_do_not_fit_are_refused

  subroutine strings_are_padded_with_blanks(tree)
    type(weft_tree), intent(in) :: tree
    character(20) :: key, word
    character(6) :: exact
    character(5) :: short
    integer :: stat

    key = "METHOD"
    word = "Direct"
    call weft_set(tree, key, word)
    word = repeat("x", len(word))
    call weft_get(tree, key, word)
    call check(word == "direct", "a word comes back padded")
    call weft_get(tree, key, exact)
    call check(exact == "direct", "a word needs no room for a NUL")
    call weft_get(tree, key, short, stat)
    call check_failure(stat, WEFT_TOO_SMALL, '"METHOD" is longer than the 5 characters')
    call weft_set(tree, "tolerence", 1e-3_dp, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, 'did you mean "tolerance"')
  end subroutine strings_are_padded_with_blanks

  subroutine stat_may_be_any_integer_or_passed_on_absent(tree)
    type(weft_tree), intent(in) :: tree
    integer(int16) :: narrow
    integer(int64) :: wide
    integer :: stat

    wide = -1
    call weft_set(tree, "theta", 0.5_dp, wide)
    call check(wide == WEFT_OK, "a success clears all of a wide stat")
    call weft_set(tree, "theta", -1, stat=narrow)
    call check(narrow == WEFT_BAD_ARGUMENT, "a narrow stat gets the status")
    call set_theta(tree, 0.5_dp)
    call set_theta(tree, -1.0_dp, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "theta")
  end subroutine stat_may_be_any_integer_or_passed_on_absent

  subroutine set_theta(tree, theta, stat)
    type(weft_tree), intent(in) :: tree
    real(dp), intent(in) :: theta
    integer, intent(out), optional :: stat
    call weft_set(tree, "theta", theta, stat)
  end subroutine set_theta

  subroutine null_and_stale_handles_are_errors()
    type(weft_context) :: never_made
    type(weft_tree) :: tree, twin
    real(dp) :: phi(2)
    integer :: stat

    call weft_destroy(tree)
    call weft_tree_laplace(tree, [1.0_dp, 2.0_dp], phi, stat=stat)
    call check_failure(stat, WEFT_BAD_HANDLE, "weft_tree_laplace: ")
    call weft_tree_create(never_made, tree, stat)
    call check_failure(stat, WEFT_BAD_HANDLE, "weft_tree_create: ")

    call weft_tree_create(context, tree)
    twin = tree
    call weft_destroy(tree)
    call weft_destroy(tree)
    call weft_tree_laplace(twin, [1.0_dp], phi, stat=stat)
    call check_failure(stat, WEFT_BAD_HANDLE, "weft_tree_laplace: ")
  end subroutine null_and_stale_handles_are_errors

  subroutine the_context_counts_from_one_and_knows_the_version()
    character(20) :: as_key, as_numbers
    integer :: base, major, minor, patch

    call weft_get(context, "index_base", base)
    call check(base == 1, "index_base is 1")
    call weft_version(major, minor)
    call weft_version(patch=patch)
    write (as_numbers, "(i0, 2('.', i0))") major, minor, patch
    call weft_get(context, "version", as_key)
    call check(as_key == as_numbers, "the two versions agree")
  end subroutine the_context_counts_from_one_and_knows_the_version

end module object_suite
