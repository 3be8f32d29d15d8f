from pewter_kernel import main

main()
