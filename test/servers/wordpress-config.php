<?php
// Becomes the wp-config.php of the site that wordpress.ts starts.
define('DB_HOST', 'localhost:' . getenv('SITE_SOCKET'));
define('DB_NAME', 'site');
define('DB_USER', 'root');
define('DB_PASSWORD', '');
$table_prefix = 'wp_';

define('WP_HOME', "http://127.0.0.1:{$_SERVER['SERVER_PORT']}");
define('WP_SITEURL', WP_HOME);

// Application passwords need HTTPS anywhere else.
define('WP_ENVIRONMENT_TYPE', 'local');
define('DISABLE_WP_CRON', true);

// WP_HTTP_BLOCK_EXTERNAL would still let the site call localhost.
require_once ABSPATH . 'wp-includes/plugin.php';
add_filter('pre_http_request', fn () => new WP_Error('offline', 'This site makes no requests.'));
add_filter('pre_wp_mail', fn () => false);

require_once ABSPATH . 'wp-settings.php';
