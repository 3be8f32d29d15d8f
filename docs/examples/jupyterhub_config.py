# JupyterHub for a class on one server. See docs/teaching.md.
# Install the kernel for every account first:  pewter install --sys-prefix --timeout 60 --memory 512
c = get_config()  # noqa: F821

# Loopback only: put a proxy that speaks HTTPS in front of it.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"

# Each student is an account of this machine, in the group "students", and logs in with its password.
c.JupyterHub.authenticator_class = "pam"
c.PAMAuthenticator.allowed_groups = {"students"}
c.JupyterHub.spawner_class = "localprocess"

# A whole class logs in within the same minute.
c.JupyterHub.concurrent_spawn_limit = 30
c.Spawner.http_timeout = 120

c.Spawner.default_url = "/lab"
c.Spawner.args = [
    "--MappingKernelManager.default_kernel_name=alloy",
    # Ending an idle kernel loses nothing: the model is the notebook itself.
    "--MappingKernelManager.cull_idle_timeout=1800",
    "--MappingKernelManager.cull_connected=True",
    "--ServerApp.shutdown_no_activity_timeout=3600",
]
