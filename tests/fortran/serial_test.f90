! Runs the suites in a program that has nothing to do with MPI.
program serial_test
  use checks, only: use_context
  use nbody_suite, only: test_nbody
  use object_suite, only: test_objects
  use tree_suite, only: test_tree
  use weft
  implicit none
  type(weft_context) :: context

  call weft_context_create_serial(context)
  call use_context(context)
  call test_objects()
  call test_tree()
  call test_nbody("serial")
  call weft_destroy(context)
end program serial_test
